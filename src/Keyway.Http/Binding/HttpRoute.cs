using Keyway.Shared;

namespace Keyway.Http;

/// <summary>
/// An action's verb, route and status of success. They come from the action's [Http] attribute, which the analyzer has
/// already checked. An action without that attribute has the route <c>POST /path/method</c>.
/// </summary>
internal sealed class HttpRoute
{
    /// <exception cref="InvalidOperationException">A URL cannot hold the route.</exception>
    public HttpRoute(ActionInfo action)
    {
        Declared = action.Attributes.OfType<HttpAttribute>().FirstOrDefault();
        Verb = Declared?.Verb ?? RouteRules.DefaultVerb;
        Status = StatusOfSuccess(action, Declared);
        Segments = Declared is null
            ? RouteRules.DefaultSegments(action.Path, action.Method)
            : RouteRules.ParseTemplate(Declared.Template);

        if (Segments.Any(HasOwnMeaningInUrl))
        {
            throw new InvalidOperationException(
                $"The name of {action} cannot be part of a URL. Give it a route with [Http], or mark it [InProcess]."
            );
        }
    }

    /// <summary>The action's [Http] attribute, or null if the action has the default route.</summary>
    public HttpAttribute? Declared { get; }

    public string Verb { get; }

    /// <summary>The status of a successful response.</summary>
    public int Status { get; }

    /// <summary>
    /// What stands between the route's slashes. Each segment is a list of parts: <c>{name}.txt</c> has a parameter and
    /// a fixed text.
    /// </summary>
    public RoutePart[][] Segments { get; }

    /// <summary>
    /// Whether the template has a slash after its last segment. Keyway's server ignores that slash, but other servers
    /// may require it.
    /// </summary>
    public bool EndsWithSlash => Declared?.Template is [_, .., '/'];

    /// <summary>
    /// Whether the verb has a request body. If it has, the content goes into the body by default. If not, the content
    /// goes into the query.
    /// </summary>
    public bool VerbHasBody => RouteRules.HasBody(Verb);

    /// <summary>The names of the route's parameters, in order.</summary>
    public IEnumerable<string> Parameters => RouteRules.ParametersOf(Segments);

    /// <summary>The route as text, such as <c>/orders/{id}</c>.</summary>
    public string Template => RouteRules.TemplateOf(Segments);

    /// <summary>The template without the names of its parameters, such as <c>/orders/{}</c>.</summary>
    public string Pattern => RouteRules.PatternOf(Segments);

    /// <summary>
    /// The verb and the <see cref="Pattern"/> in upper case, such as <c>GET /ORDERS/{}</c>. It is equal for two routes
    /// exactly when a server could not tell them apart.
    /// </summary>
    public string Shape => RouteRules.ShapeOf(Verb, Segments);

    private static int StatusOfSuccess(ActionInfo action, HttpAttribute? declared)
    {
        if (declared is { Status: > 0 })
        {
            return declared.Status;
        }

        return action.ResultType is null ? 204 : 200;
    }

    /// <summary>In a URL, the segments "." and ".." move between folders, and "?" starts the query.</summary>
    private static bool HasOwnMeaningInUrl(RoutePart[] segment)
    {
        if (segment is not [{ IsParameter: false, Text: var text }])
        {
            return false;
        }

        return text is "." or ".." || text.Contains('?', StringComparison.Ordinal);
    }
}
