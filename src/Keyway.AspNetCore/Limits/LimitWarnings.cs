using Keyway.JsonRpc;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Timeouts;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Options;

namespace Keyway.AspNetCore;

/// <summary>
/// Warns at start-up of each [EnableRateLimiting], [RequestSizeLimit] and [RequestTimeout] that does not hold on a
/// mapping. ASP.NET Core reads these from the request's endpoint. JSON-RPC and webhooks have one endpoint for all
/// actions, and that endpoint does not have the actions' attributes.
/// </summary>
internal static partial class LimitWarnings
{
    public static void GiveForJsonRpc(
        IServiceProvider services,
        IEndpointConventionBuilder mapped,
        Gate gate,
        JsonRpcOptions options
    )
    {
        CallsInRequest calls = options.MaxBatchLength == 1 ? CallsInRequest.One : CallsInRequest.Batch;
        GiveOnceStarted(services, mapped, gate, new MappingBounds("MapJsonRpc", calls, options.Json.MaxMessageSize));
    }

    public static void GiveForWebSocket(
        IServiceProvider services,
        IEndpointConventionBuilder mapped,
        Gate gate,
        JsonRpcOptions options
    )
    {
        var mapping = new MappingBounds("MapJsonRpcWebSocket", CallsInRequest.Connection, options.Json.MaxMessageSize);
        GiveOnceStarted(services, mapped, gate, mapping);
    }

    public static void GiveForWebhook(
        IServiceProvider services,
        IEndpointConventionBuilder mapped,
        Gate gate,
        WebhookOptions options
    )
    {
        var mapping = new MappingBounds("MapWebhook", CallsInRequest.One, options.Json.MaxMessageSize);
        GiveOnceStarted(services, mapped, gate, mapping);
    }

    private static void GiveOnceStarted(
        IServiceProvider services,
        IEndpointConventionBuilder mapped,
        Gate gate,
        MappingBounds mapping
    )
    {
        // Of these mappings, only a WebSocket serves streams. Elsewhere a stream's limits do not matter.
        bool servesStreams = mapping.Calls == CallsInRequest.Connection;
        IEnumerable<ServedAction> reachable = gate.Actions.Where(served => servesStreams || !served.IsStream);
        ActionInfo[] limited = [.. reachable.Select(served => served.Action).Where(HasLimit)];
        if (limited.Length == 0)
        {
            return;
        }

        // The application adds its conventions after the Map method has returned. So the endpoint is marked here, and
        // is looked at when the application has started.
        mapped.WithMetadata(mapping);
        CancellationToken started = services.GetRequiredService<IHostApplicationLifetime>().ApplicationStarted;
        started.Register(() => Give(services, gate.Logger, mapping, limited));
    }

    private static void Give(IServiceProvider services, ILogger logger, MappingBounds mapping, ActionInfo[] limited)
    {
        RouteEndpoint? endpoint = FindEndpoint(services, mapping);
        string place = $"{mapping.Method}(\"{endpoint?.RoutePattern.RawText}\")";
        RequestTimeoutOptions timeouts = services.GetRequiredService<IOptions<RequestTimeoutOptions>>().Value;
        var finder = new LostLimitFinder(mapping, endpoint?.Metadata ?? EndpointMetadataCollection.Empty, timeouts);

        OrderedDictionary<LostLimit, List<ActionInfo>> actionsByLimit = [];
        foreach (ActionInfo action in limited)
        {
            foreach (LostLimit limit in finder.Find(action))
            {
                actionsByLimit.TryAdd(limit, []);
                actionsByLimit[limit].Add(action);
            }
        }

        foreach (var (limit, actions) in actionsByLimit)
        {
            string names = actions.Count == 1 ? actions[0].Name : $"{actions[0]} and {actions.Count - 1} more";
            logger.LimitLost(limit.Attribute, names, place, limit.Remedy);
        }
    }

    private static bool HasLimit(ActionInfo action) => action.Attributes.Any(LostLimitFinder.IsLimit);

    private static RouteEndpoint? FindEndpoint(IServiceProvider services, MappingBounds mapping) =>
        services
            .GetRequiredService<EndpointDataSource>()
            .Endpoints.OfType<RouteEndpoint>()
            .FirstOrDefault(endpoint => ReferenceEquals(endpoint.Metadata.GetMetadata<MappingBounds>(), mapping));

    [LoggerMessage(29, LogLevel.Warning, "{Attribute} on {Actions} does not hold over {Mapping}. {Remedy}")]
    private static partial void LimitLost(
        this ILogger logger,
        string attribute,
        string actions,
        string mapping,
        string remedy
    );
}
