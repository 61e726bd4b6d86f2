using System.Runtime.CompilerServices;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;

namespace Keyway.AspNetCore;

/// <summary>One way to call an action over HTTP. A caller must meet the policy of each of its endpoints.</summary>
internal sealed record WayIn(params Endpoint[] Endpoints);

/// <summary>
/// Finds the endpoints whose policies a direct call of an action would have to meet. A message inside a content is
/// judged by them, so that a convention such as <c>MapSchema(...).RequireAuthorization()</c> holds for that message
/// too.
/// </summary>
internal static class DirectCallEndpoints
{
    // The cache of EndpointsByAction. Its key is the application's list of endpoints. That list is replaced whenever an
    // endpoint is added, so a stale entry is never found.
    private static readonly ConditionalWeakTable<IReadOnlyList<Endpoint>, ILookup<ActionInfo?, Endpoint>> Known = [];

    /// <summary>The ways to call an action. A caller who could take any one of them may call it.</summary>
    /// <param name="action">The action.</param>
    /// <param name="current">The endpoint that the request was routed to.</param>
    /// <param name="services">The request's services.</param>
    public static List<WayIn> WaysTo(ActionInfo action, Endpoint? current, IServiceProvider services)
    {
        SchemaMapping? mapping = MappingOf(current);
        if (mapping is null || !mapping.Gate.Serves(action))
        {
            return WaysToOtherSchema(action, services);
        }

        // The request has already passed this shared endpoint, so only the action's own policy is left to meet.
        if (mapping.Kind != MappingKind.Routes)
        {
            return [new WayIn(ActionEndpointMetadata.EndpointFor(action, current, services))];
        }

        IEnumerable<Endpoint> routes = EndpointsByAction(services)[action].Where(route => MappingOf(route) == mapping);
        return [.. routes.Select(route => new WayIn(route))];
    }

    private static List<WayIn> WaysToOtherSchema(ActionInfo action, IServiceProvider services)
    {
        ILookup<ActionInfo?, Endpoint> endpoints = EndpointsByAction(services);
        Endpoint[] routes = [.. endpoints[action]];
        Endpoint[] sharedEndpoints = [.. endpoints[null].Where(shared => MappingOf(shared)!.Gate.Serves(action))];

        // No endpoint leads to the action, so only its own attributes and the fallback policy apply.
        if (routes.Length == 0 && sharedEndpoints.Length == 0)
        {
            return [new WayIn(ActionEndpointMetadata.EndpointFor(action, shared: null, services))];
        }

        // Webhooks are left out, because this caller has not signed a delivery to them.
        List<WayIn> ways = [.. routes.Select(route => new WayIn(route))];
        foreach (Endpoint shared in sharedEndpoints.Where(shared => MappingOf(shared)!.Kind != MappingKind.Webhook))
        {
            ways.Add(new WayIn(shared, ActionEndpointMetadata.EndpointFor(action, shared, services)));
        }

        return ways;
    }

    /// <summary>
    /// Keyway's endpoints, grouped by action. An endpoint that serves many actions, for JSON-RPC or a webhook, has the
    /// key null.
    /// </summary>
    private static ILookup<ActionInfo?, Endpoint> EndpointsByAction(IServiceProvider services)
    {
        IReadOnlyList<Endpoint> all = services.GetRequiredService<EndpointDataSource>().Endpoints;
        return Known.GetValue(all, GroupByAction);
    }

    private static ILookup<ActionInfo?, Endpoint> GroupByAction(IReadOnlyList<Endpoint> all) =>
        all.Where(endpoint => MappingOf(endpoint) is not null)
            .ToLookup(endpoint => endpoint.Metadata.GetMetadata<ActionInfo>());

    private static SchemaMapping? MappingOf(Endpoint? endpoint) => endpoint?.Metadata.GetMetadata<SchemaMapping>();
}
