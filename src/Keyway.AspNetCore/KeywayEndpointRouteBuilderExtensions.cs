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
/// Maps schemas, whose dispatchers must be registered as services. By every way in, [Authorize], [AllowAnonymous] and the
/// fallback policy hold for each action, and one marked <see cref="InProcessAttribute"/> cannot be reached.
/// </summary>
public static class KeywayEndpointRouteBuilderExtensions
{
    /// <summary>Maps an endpoint for each action: <c>POST {prefix}/{path}/{method}</c>, or what its <see cref="HttpAttribute"/> says.</summary>
    /// <typeparam name="TSchema">The schema.</typeparam>
    /// <param name="endpoints">The application or a group.</param>
    /// <param name="prefix">The route that all endpoints are below.</param>
    /// <param name="options">Settings and limits.</param>
    /// <returns>The group of endpoints, for conventions. Each has its action's key and attributes as metadata.</returns>
    /// <exception cref="InvalidOperationException">Two actions have one route.</exception>
    public static RouteGroupBuilder MapSchema<TSchema>(
        this IEndpointRouteBuilder endpoints,
        [StringSyntax("Route")] string prefix = "",
        HttpOptions? options = null
    )
        where TSchema : ISchema<TSchema>
    {
        JsonSettings json = (options ?? new()).Json;
        RouteGroupBuilder group = endpoints.MapGroup(prefix).DisableCookieRedirect();
        Dictionary<string, ActionInfo> taken = [];
        Gate gate = GateOf<TSchema>(endpoints, json);
        CancellationToken stopping = Stopping(endpoints);
        foreach (ServedAction served in gate.Actions)
        {
            var binding = new HttpBinding(served.Action, served.ContentInfo, served.Contract);
            HttpRoute route = binding.Route;
            if (!taken.TryAdd(route.Shape, served.Action))
            {
                throw new InvalidOperationException(
                    $"{taken[route.Shape]} and {served.Action} both have the route {route.Verb} {route.Template}."
                );
            }

            var endpoint = new ActionEndpoint(gate, served, binding, json.MaxMessageSize, stopping);
            RequestDelegate handler = endpoint.HandleAsync;
            group
                .Map(endpoint.Pattern, handler)
                .WithDisplayName($"{route.Verb} {route.Template} => {served.Action}")
                .WithMetadata([
                    new HttpMethodMetadata([route.Verb]),
                    served.Action,
                    .. EndpointDescription.Of(served.Action, binding, handler.Method),
                    .. served.Action.Attributes,
                ])
                .Finally(builder =>
                    ActionEndpointMetadata.KeepOwnGuard(builder.Metadata, served.Action, builder.ApplicationServices)
                );
        }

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
        options ??= new();
        return ActionEndpointMetadata.DeferFallbackPolicy(
            endpoints.MapPost(
                pattern,
                new JsonRpcEndpoint(GateOf<TSchema>(endpoints, options.Json, options.Logger), options).PostAsync
            )
        );
    }

    /// <summary>Maps JSON-RPC over WebSocket. Handlers can call the client back through <see cref="JsonRpcConnection.Current"/>.</summary>
    /// <typeparam name="TSchema">The schema.</typeparam>
    /// <param name="endpoints">The application or a group.</param>
    /// <param name="pattern">The route.</param>
    /// <param name="options">Settings and limits.</param>
    /// <param name="allowedOrigins">The other sites whose pages may connect, such as <c>https://app.example.com</c>.</param>
    public static IEndpointConventionBuilder MapJsonRpcWebSocket<TSchema>(
        this IEndpointRouteBuilder endpoints,
        [StringSyntax("Route")] string pattern,
        JsonRpcOptions? options = null,
        IEnumerable<string>? allowedOrigins = null
    )
        where TSchema : ISchema<TSchema>
    {
        options ??= new();
        var endpoint = new JsonRpcEndpoint(GateOf<TSchema>(endpoints, options.Json, options.Logger), options);
        string[] origins = [.. allowedOrigins ?? []];
        CancellationToken stopping = Stopping(endpoints);
        IApplicationBuilder pipeline = endpoints.CreateApplicationBuilder().UseWebSockets();
        pipeline.Run(context => endpoint.ConnectAsync(context, origins, stopping));
        return ActionEndpointMetadata.DeferFallbackPolicy(
            endpoints.MapMethods(pattern, [HttpMethods.Get, HttpMethods.Connect], pipeline.Build())
        );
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
        return ActionEndpointMetadata.DeferFallbackPolicy(
            endpoints.MapPost(
                pattern,
                new WebhookEndpoint<TSchema>(GateOf<TSchema>(endpoints, options.Json), options).HandleAsync
            )
        );
    }

    private static CancellationToken Stopping(IEndpointRouteBuilder endpoints) =>
        endpoints.ServiceProvider.GetRequiredService<IHostApplicationLifetime>().ApplicationStopping;

    private static Gate GateOf<TSchema>(IEndpointRouteBuilder endpoints, JsonSettings json, ILogger? logger = null)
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
