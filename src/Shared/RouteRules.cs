namespace Keyway.Shared;

/// <summary>A piece of a route's segment: fixed text, or the name of a parameter.</summary>
internal readonly record struct RoutePart(string Text, bool IsParameter);

/// <summary>
/// The rules of HTTP routes. The analyzer, the run-time binding and the importer all use this one source, so a route
/// that builds is a route that works.
/// </summary>
internal static class RouteRules
{
    /// <summary>The verb of an action that has no [Http] attribute.</summary>
    public const string DefaultVerb = "POST";

    /// <summary>
    /// Whether a content goes into the request's body by default. For other verbs it goes into the query.
    /// </summary>
    public static bool HasBody(string verb) => verb is "POST" or "PUT" or "PATCH" or "QUERY";

    /// <summary>
    /// Whether a template's parameter stands for a property: <c>{order-id}</c> matches <c>OrderId</c>.
    /// </summary>
    public static bool NamesMatch(string parameter, string property) =>
        NormalizeName(parameter) == NormalizeName(property);

    /// <summary>A name's letters and digits, in capitals. Names that match have the same normal form.</summary>
    public static string NormalizeName(string name) =>
        string.Concat(name.Where(char.IsLetterOrDigit)).ToUpperInvariant();

    /// <summary>
    /// Cuts a template such as <c>/files/{name}.json</c> into segments, and each segment into its parts.
    /// </summary>
    public static RoutePart[][] ParseTemplate(string template) => [.. SplitAtSlashes(template).Select(ParseSegment)];

    /// <summary>
    /// The segments of <c>/path/method</c>. A name is never a template, so a brace in it is plain text.
    /// </summary>
    public static RoutePart[][] DefaultSegments(string? path, string method) =>
        [.. SplitAtSlashes($"{path}/{method}").Select(text => new[] { new RoutePart(text, IsParameter: false) })];

    /// <summary>The names of a route's parameters, in order.</summary>
    public static IEnumerable<string> ParametersOf(RoutePart[][] segments) =>
        segments.SelectMany(segment => segment).Where(part => part.IsParameter).Select(part => part.Text);

    /// <summary>Writes a route as a template, such as <c>/orders/{id}</c>.</summary>
    public static string TemplateOf(RoutePart[][] segments) => Spell(segments, name => "{" + name + "}");

    /// <summary>Writes a route without the names of its parameters, such as <c>/orders/{}</c>.</summary>
    public static string PatternOf(RoutePart[][] segments) => Spell(segments, _ => "{}");

    /// <summary>A text that is equal for two routes exactly when a server could not tell them apart.</summary>
    public static string ShapeOf(string verb, RoutePart[][] segments) =>
        $"{verb} {PatternOf(segments)}".ToUpperInvariant();

    private static string[] SplitAtSlashes(string route) => route.Split(['/'], StringSplitOptions.RemoveEmptyEntries);

    private static RoutePart[] ParseSegment(string segment)
    {
        List<RoutePart> parts = [];
        string[] pieces = segment.Split('{', '}');
        for (int i = 0; i < pieces.Length; i++)
        {
            // The pieces alternate: text, a parameter's name, text, and so on.
            bool isParameter = i % 2 == 1;
            if (pieces[i].Length > 0)
            {
                parts.Add(new RoutePart(pieces[i], isParameter));
            }
        }

        return [.. parts];
    }

    private static string Spell(RoutePart[][] segments, Func<string, string> spellParameter)
    {
        return "/" + string.Join("/", segments.Select(SpellSegment));

        string SpellSegment(RoutePart[] segment) => string.Concat(segment.Select(SpellPart));

        string SpellPart(RoutePart part) => part.IsParameter ? spellParameter(part.Text) : part.Text;
    }
}
