using System.Text.RegularExpressions;

namespace Keyway.Http;

/// <summary>Fixed text, or the name of a parameter.</summary>
internal readonly record struct RoutePart(string Text, bool IsParameter);

/// <summary>An action's verb, route and status of success. The analyzer has checked any that was declared.</summary>
internal sealed partial class HttpRoute
{
    public HttpRoute(ActionInfo action)
    {
        HttpAttribute? declared = action.Attributes.OfType<HttpAttribute>().FirstOrDefault();
        Declared = declared;
        Verb = declared?.Verb ?? "POST";
        Status =
            declared is { Status: > 0 } ? declared.Status
            : action.ResultType is null ? 204
            : 200;

        // A name is never a template: braces in it are text.
        Segments = declared is null
            ?
            [
                .. $"{action.Path}/{action.Method}"
                    .Split('/', StringSplitOptions.RemoveEmptyEntries)
                    .Select(text => new[] { new RoutePart(text, IsParameter: false) }),
            ]
            : [.. declared.Template.Split('/', StringSplitOptions.RemoveEmptyEntries).Select(Parse)];
        if (
            Segments.Any(segment =>
                segment is [{ IsParameter: false, Text: var text }]
                && (text is "." or ".." || text.Contains('?', StringComparison.Ordinal))
            )
        )
        {
            throw new InvalidOperationException(
                $"The name of {action} cannot be part of a URL. Give it a route with [Http], or mark it [InProcess]."
            );
        }
    }

    public HttpAttribute? Declared { get; }

    /// <summary>Our server does not care, but others may.</summary>
    public bool EndsWithSlash => Declared?.Template is [_, .., '/'];

    public string Verb { get; }

    public int Status { get; }

    public RoutePart[][] Segments { get; }

    public bool VerbHasBody => HasBody(Verb);

    public static bool HasBody(string verb) => verb is "POST" or "PUT" or "PATCH" or "QUERY";

    public IEnumerable<string> Parameters =>
        Segments.SelectMany(segment => segment).Where(part => part.IsParameter).Select(part => part.Text);

    public string Template => Spell(name => $"{{{name}}}");

    /// <summary>The template without the names of its parameters.</summary>
    public string Pattern => Spell(_ => "{}");

    /// <summary>Equal for two routes that a server could not tell apart.</summary>
    public string Shape => $"{Verb} {Pattern}".ToUpperInvariant();

    /// <summary>Whether a server would pick this route over <paramref name="other"/> for a path that was made from the other.</summary>
    public bool Captures(string[] path, HttpRoute other) =>
        Verb == other.Verb
        && Segments.Length == path.Length
        && Ranks().SequenceCompareTo(other.Ranks()) < 0
        && Segments
            .Zip(path)
            .All(pair =>
                Regex.IsMatch(
                    pair.Second,
                    $"^{string.Concat(pair.First.Select(part => part.IsParameter ? ".+" : Regex.Escape(part.Text)))}$",
                    RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.Singleline
                )
            );

    /// <summary>Whether this route might get a path that a server fails to match with <paramref name="other"/>.</summary>
    public bool MayTakeFrom(HttpRoute other) =>
        Pattern != other.Pattern
        && Segments
            .Zip(other.Segments)
            .All(pair =>
                pair.First.Concat(pair.Second).Any(part => part.IsParameter)
                || pair.First[0].Text.Equals(pair.Second[0].Text, StringComparison.OrdinalIgnoreCase)
            );

    // Fixed text goes before a mix of text and parameters, and that before a parameter alone.
    private int[] Ranks() =>
        [
            .. Segments.Select(segment =>
                segment is [var only]
                    ? only.IsParameter
                        ? 2
                        : 0
                    : 1
            ),
        ];

    private string Spell(Func<string, string> parameter) =>
        "/"
        + string.Join(
            '/',
            Segments.Select(segment =>
                string.Concat(segment.Select(part => part.IsParameter ? parameter(part.Text) : part.Text))
            )
        );

    private static RoutePart[] Parse(string segment) =>
        [
            .. Parts()
                .Matches(segment)
                .Select(part =>
                    part.Value[0] == '{'
                        ? new RoutePart(part.Value[1..^1], IsParameter: true)
                        : new RoutePart(part.Value, IsParameter: false)
                ),
        ];

    [GeneratedRegex("{[^{}]+}|[^{}]+")]
    private static partial Regex Parts();
}
