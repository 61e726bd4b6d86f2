using Keyway.Http;
using Keyway.Shared;

namespace Keyway.Tool.OpenApi;

/// <summary>
/// Spells routes as the paths of an OpenAPI document. OpenAPI forbids two paths that differ only in the names of their
/// parameters, such as <c>/books/{id}</c> and <c>/books/{isbn}</c>. So the first such route that this class is asked
/// about gives its names to all the others.
/// </summary>
internal sealed class OpenApiPathTemplates
{
    private readonly Dictionary<string, HttpRoute> _firstRouteByPattern = [];

    /// <summary>The route's path in the document, such as <c>/books/{id}</c>.</summary>
    public string TemplateOf(HttpRoute route) =>
        "/" + string.Join('/', FirstRouteLike(route).Segments.Select(SpellSegment));

    /// <summary>A parameter's name in the document. Only a value in the route can get another name.</summary>
    public string ParameterName(HttpRoute route, BoundValue value)
    {
        if (value.Place != Place.Route)
        {
            return value.Name;
        }

        int position = route.Parameters.ToList().IndexOf(value.Name);
        return FirstRouteLike(route).Parameters.ElementAt(position);
    }

    private HttpRoute FirstRouteLike(HttpRoute route)
    {
        _firstRouteByPattern.TryAdd(route.Pattern, route);
        return _firstRouteByPattern[route.Pattern];
    }

    private static string SpellSegment(RoutePart[] parts) => string.Concat(parts.Select(SpellPart));

    private static string SpellPart(RoutePart part) =>
        part.IsParameter ? "{" + part.Text + "}" : Uri.EscapeDataString(part.Text);
}
