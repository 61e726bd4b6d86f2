using System.Text;
using System.Text.RegularExpressions;
using Keyway.Shared;

namespace Keyway.Tool.Import;

/// <summary>
/// A key under a document's <c>paths</c>, such as <c>/pets/{id}</c>, taken apart. Some documents add a query or a
/// fragment to the key, to tell two operations on one path apart.
/// </summary>
internal sealed partial class PathTemplate
{
    public const string WordBeforeParameter = "By";

    private readonly RoutePart[][] _segments;

    // The fixed text before each parameter, and after the last. Unlike the segments, it keeps every slash and brace.
    private readonly string[] _textsAroundParameters;

    public PathTemplate(string key)
    {
        string withoutFragment = key.Split('#')[0];
        string[] pathAndQuery = withoutFragment.Split('?', 2);
        _segments = RouteRules.ParseTemplate(pathAndQuery[0]);
        _textsAroundParameters = Parameter().Split(pathAndQuery[0]);
        FixedQuery = [.. ParseQuery(pathAndQuery.ElementAtOrDefault(1) ?? "")];
        Parameters = [.. RouteRules.ParametersOf(_segments)];
        Fault = FindFault();
    }

    /// <summary>The names in braces, in order.</summary>
    public string[] Parameters { get; }

    /// <summary>The names and values in the key's query, as in <c>/search?mode=fast</c>.</summary>
    public KeyValuePair<string, string>[] FixedQuery { get; }

    /// <summary>Why no template of Keyway's can express this path, or null if one can.</summary>
    public string? Fault { get; }

    /// <summary>A text that is equal for two operations that a server could not tell apart.</summary>
    public string ShapeWith(string verb) => RouteRules.ShapeOf(verb, _segments);

    /// <summary>Writes the template for an [Http] attribute, with these names for its parameters.</summary>
    public string Spell(IEnumerable<string> parameterNames)
    {
        var template = new StringBuilder(Uri.UnescapeDataString(_textsAroundParameters[0]));
        foreach (var (name, textAfter) in parameterNames.Zip(_textsAroundParameters.Skip(1)))
        {
            template.Append('{').Append(name).Append('}').Append(Uri.UnescapeDataString(textAfter));
        }

        return template.ToString();
    }

    /// <summary>
    /// The words from which to name an operation that has no name. <c>/pets/{id}</c> gives Pets, By and Id.
    /// </summary>
    public IEnumerable<string> Words() =>
        _segments
            .SelectMany(segment => segment)
            .SelectMany(part => part.IsParameter ? [WordBeforeParameter, part.Text] : new[] { part.Text })
            .Where(word => word.Any(char.IsLetterOrDigit))
            .Select(CSharpNames.Pascal);

    private static IEnumerable<KeyValuePair<string, string>> ParseQuery(string query)
    {
        foreach (string pair in query.Split('&', StringSplitOptions.RemoveEmptyEntries))
        {
            // A pair such as q={term} has no fixed value, so it is skipped.
            bool isFixed = !pair.Contains('{', StringComparison.Ordinal);
            if (isFixed)
            {
                string[] nameAndValue = pair.Split('=', 2);
                string name = Uri.UnescapeDataString(nameAndValue[0]);
                string value = Uri.UnescapeDataString(nameAndValue.ElementAtOrDefault(1) ?? "");
                yield return KeyValuePair.Create(name, value);
            }
        }
    }

    private string? FindFault()
    {
        // The parameters' names do not matter to these checks, so each is called p.
        string template = Spell(Enumerable.Repeat("p", _textsAroundParameters.Length - 1));
        if (template.Contains("}{", StringComparison.Ordinal))
        {
            return "no text stands between two parameters of its path";
        }

        if (_textsAroundParameters.Any(text => Uri.UnescapeDataString(text).AsSpan().ContainsAny("{}?#")))
        {
            return "its path has a stray brace, ? or #";
        }

        // A path starts with a slash, and it may end with one. So the first and the last piece may be empty.
        string[] segments = template.Split('/')[1..];
        bool hasEmptySegment = segments.SkipLast(1).Contains("");
        if (hasEmptySegment || segments.Any(segment => segment is "." or ".."))
        {
            return "a segment of its path is empty, \".\" or \"..\"";
        }

        return null;
    }

    [GeneratedRegex(@"\{[^{}/]+\}")]
    private static partial Regex Parameter();
}
