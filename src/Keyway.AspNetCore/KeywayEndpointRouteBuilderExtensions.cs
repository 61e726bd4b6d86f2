using System.Diagnostics.CodeAnalysis;
using Keyway;
using Keyway.AspNetCore;
using Keyway.Http;
using Keyway.JsonRpc;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace Microsoft.AspNetCore.Builder;

/// <summary>
/// Maps schemas to endpoints. A schema's dispatcher must be registered as a service. On every kind of endpoint,
/// [Authorize], [AllowAnonymous] and the fallback policy hold for each action, and an action marked
/// <see cref="InProcessAttribute"/> cannot be reached.
/// </summary>
public static class KeywayEndpointRouteBuilderExtensions
{
    /// <summary>
    /// Maps an endpoint for each action: <c>POST {prefix}/{path}/{method}</c>, or what its <see cref="HttpAttribute"/>
    /// says.
    /// </summary>
    /// <typeparam name="TSchema">The schema.</typeparam>
    /// <param name="endpoints">The application or a group.</param>
    /// <param name="prefix">The route that all endpoints are below.</param>
    /// <param name="options">Settings and limits.</param>
    /// <returns>The group, for conventions. Each endpoint has its action's key and attributes as metadata.</returns>
    /// <exception cref="InvalidOperationException">Two actions have one route.</exception>
    public static RouteGroupBuilder MapSchema<TSchema>(
        this IEndpointRouteBuilder endpoints,
        [StringSyntax("Route")] string prefix = "",
        HttpOptions? options = null
    )
        where TSchema : ISchema<TSchema>
    {
        options ??= new HttpOptions();
        JsonSettings json = options.Json;
        RouteGroupBuilder group = endpoints.MapGroup(prefix).DisableCookieRedirect();
        Gate gate = CreateGate<TSchema>(endpoints, json);
        ActionRoutes.MapAll(group, gate, options, ServerStopping(endpoints));
        SetUpWarnings.Give<TSchema>(endpoints.ServiceProvider, gate, json);
        return group;
    }

    /// <summary>Maps JSON-RPC over POST: a message or a batch in each request. Streams need a WebSocket.</summary>
    /// <typeparam name="TSchema">The schema.</typeparam>
    /// <param name="endpoints">The application or a group.</param>
    /// <param name="pattern">The route.</param>
    /// <param name="options">Settings and limits.</param>
    public static IEndpointConventionBuilder MapJsonRpc<TSchema>(
        this IEndpointRouteBuilder endpoints,
        [StringSyntax("Route")] string pattern,
        JsonRpcOptions? options = null
    )
        where TSchema : ISchema<TSchema>
    {
        options ??= new JsonRpcOptions();
        Gate gate = CreateGate<TSchema>(endpoints, options.Json, options.Logger);
        var endpoint = new JsonRpcEndpoint(gate, options);
        IEndpointConventionBuilder mapped = endpoints.MapPost(pattern, endpoint.PostAsync);
        LimitWarnings.GiveForJsonRpc(endpoints.ServiceProvider, mapped, gate, options);
        return ActionEndpointMetadata.MarkAsShared(mapped, new SchemaMapping(gate, MappingKind.JsonRpc));
    }

    /// <summary>
    /// Maps JSON-RPC over WebSocket. Handlers can call the client back through <see cref="JsonRpcConnection.Current"/>.
    /// </summary>
    /// <typeparam name="TSchema">The schema.</typeparam>
    /// <param name="endpoints">The application or a group.</param>
    /// <param name="pattern">The route.</param>
    /// <param name="options">Settings and limits.</param>
    /// <param name="allowedOrigins">
    /// The other sites whose pages may connect, such as <c>https://app.example.com</c>.
    /// </param>
    public static IEndpointConventionBuilder MapJsonRpcWebSocket<TSchema>(
        this IEndpointRouteBuilder endpoints,
        [StringSyntax("Route")] string pattern,
        JsonRpcOptions? options = null,
        IEnumerable<string>? allowedOrigins = null
    )
        where TSchema : ISchema<TSchema>
    {
        options ??= new JsonRpcOptions();
        Gate gate = CreateGate<TSchema>(endpoints, options.Json, options.Logger);
        var endpoint = new JsonRpcEndpoint(gate, options);
        string[] origins = [.. allowedOrigins ?? []];
        CancellationToken serverStopping = ServerStopping(endpoints);

        // The endpoint has a pipeline of its own, so that the application need not call UseWebSockets.
        IApplicationBuilder pipeline = endpoints.CreateApplicationBuilder().UseWebSockets();
        pipeline.Run(context => endpoint.ConnectAsync(context, origins, serverStopping));

        // A WebSocket opens with GET in HTTP/1.1, and with CONNECT in HTTP/2.
        string[] verbs = [HttpMethods.Get, HttpMethods.Connect];
        IEndpointConventionBuilder mapped = endpoints.MapMethods(pattern, verbs, pipeline.Build());
        LimitWarnings.GiveForWebSocket(endpoints.ServiceProvider, mapped, gate, options);
        return ActionEndpointMetadata.MarkAsShared(mapped, new SchemaMapping(gate, MappingKind.JsonRpc));
    }

    /// <summary>Maps a receiver of signed messages. It answers 202 to a name that the schema does not have.</summary>
    /// <typeparam name="TSchema">The schema.</typeparam>
    /// <param name="endpoints">The application or a group.</param>
    /// <param name="pattern">The route.</param>
    /// <param name="options">How the deliveries look, and how they are signed.</param>
    /// <exception cref="ArgumentException">The options have no secret, or do not fit each other.</exception>
    public static IEndpointConventionBuilder MapWebhook<TSchema>(
        this IEndpointRouteBuilder endpoints,
        [StringSyntax("Route")] string pattern,
        WebhookOptions options
    )
        where TSchema : ISchema<TSchema>
    {
        ArgumentNullException.ThrowIfNull(options);
        Gate gate = CreateGate<TSchema>(endpoints, options.Json);
        var endpoint = new WebhookEndpoint<TSchema>(gate, options);
        IEndpointConventionBuilder mapped = endpoints.MapPost(pattern, endpoint.HandleAsync);
        LimitWarnings.GiveForWebhook(endpoints.ServiceProvider, mapped, gate, options);
        return ActionEndpointMetadata.MarkAsShared(mapped, new SchemaMapping(gate, MappingKind.Webhook));
    }

    private static CancellationToken ServerStopping(IEndpointRouteBuilder endpoints) =>
        endpoints.ServiceProvider.GetRequiredService<IHostApplicationLifetime>().ApplicationStopping;

    /// <summary>Creates the gate to a schema, and warns of mistakes in how its authorization is set up.</summary>
    private static Gate CreateGate<TSchema>(IEndpointRouteBuilder endpoints, JsonSettings json, ILogger? logger = null)
        where TSchema : ISchema<TSchema>
    {
        IServiceProvider services = endpoints.ServiceProvider;
        Dispatcher<TSchema> dispatcher = services.GetDispatcher<TSchema>();
        logger ??= services.GetRequiredService<ILoggerFactory>().CreateLogger(Telemetry.Name);
        var gate = Gate.For(dispatcher, json, logger);
        AuthorizationWarnings.Give(services, gate);
        return gate;
    }
}
