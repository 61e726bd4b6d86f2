using Keyway.Http;
using Keyway.Shared;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.AspNetCore.Routing.Patterns;

namespace Keyway.AspNetCore;

/// <summary>
/// Does the work of <c>MapSchema</c>: it gives each action an <see cref="ActionEndpoint"/>, and adds that endpoint to
/// ASP.NET Core's routing with the action's route and metadata.
/// </summary>
internal static class ActionRoutes
{
    /// <summary>Maps each action that the gate offers to callers from outside.</summary>
    /// <exception cref="InvalidOperationException">Two actions have the same route.</exception>
    public static void MapAll(RouteGroupBuilder group, Gate gate, HttpOptions options, CancellationToken serverStopping)
    {
        group.WithMetadata(new SchemaMapping(gate, MappingKind.Routes));

        // A route's shape, such as "GET /ORDERS/{}", is equal for two routes that a server could not tell apart.
        Dictionary<string, ActionInfo> actionsByRouteShape = [];
        foreach (ServedAction served in gate.Actions)
        {
            var binding = new HttpBinding(served.Action, served.ContentInfo, served.Contract);
            HttpRoute route = binding.Route;
            if (actionsByRouteShape.TryGetValue(route.Shape, out ActionInfo? earlier))
            {
                throw new InvalidOperationException(
                    $"{earlier} and {served.Action} both have the route {route.Verb} {route.Template}."
                );
            }

            actionsByRouteShape.Add(route.Shape, served.Action);
            var endpoint = new ActionEndpoint(gate, served, binding, options, serverStopping);
            Map(group, served.Action, binding, endpoint.HandleAsync);
        }
    }

    private static void Map(RouteGroupBuilder group, ActionInfo action, HttpBinding binding, RequestDelegate handler)
    {
        HttpRoute route = binding.Route;
        IEndpointConventionBuilder mapped = group.Map(ToPattern(route), handler);
        mapped.WithDisplayName($"{route.Verb} {route.Template} => {action}");
        mapped.WithMetadata([
            new HttpMethodMetadata([route.Verb]),
            action,
            .. EndpointDescription.Of(action, binding, handler.Method),
            .. ActionGuards.Of(action).AllAttributes,
        ]);

        if (action.ReturnsHttpResult())
        {
            mapped.WithMetadata([.. TypedResultResponses.Of(action, ((IEndpointRouteBuilder)group).ServiceProvider)]);
        }

        // Finally runs after the application's own conventions, such as AllowAnonymous() on the group. So this is where
        // they can be kept from weakening the action's [Authorize].
        mapped.Finally(builder =>
            ActionEndpointMetadata.KeepOwnGuard(builder.Metadata, action, builder.ApplicationServices)
        );
    }

    private static RoutePattern ToPattern(HttpRoute route) =>
        RoutePatternFactory.Pattern(route.Template, route.Segments.Select(ToPatternSegment));

    private static RoutePatternPathSegment ToPatternSegment(RoutePart[] segment) =>
        RoutePatternFactory.Segment(segment.Select(ToPatternPart));

    private static RoutePatternPart ToPatternPart(RoutePart part) =>
        part.IsParameter ? RoutePatternFactory.ParameterPart(part.Text) : RoutePatternFactory.LiteralPart(part.Text);
}
