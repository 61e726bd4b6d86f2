using System.Text.RegularExpressions;
using Keyway.Shared;

namespace Keyway.Http;

/// <summary>An action's verb, route and status of success. The analyzer has checked any that was declared.</summary>
internal sealed class HttpRoute
{
    public HttpRoute(ActionInfo action)
    {
        HttpAttribute? declared = action.Attributes.OfType<HttpAttribute>().FirstOrDefault();
        Declared = declared;
        Verb = declared?.Verb ?? RouteRules.DefaultVerb;
        Status =
            declared is { Status: > 0 } ? declared.Status
            : action.ResultType is null ? 204
            : 200;

        Segments = declared is null
            ? RouteRules.DefaultSegments(action.Path, action.Method)
            : RouteRules.ParseTemplate(declared.Template);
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

    public bool VerbHasBody => RouteRules.HasBody(Verb);

    public IEnumerable<string> Parameters => RouteRules.ParametersOf(Segments);

    public string Template => RouteRules.TemplateOf(Segments);

    /// <summary>The template without the names of its parameters.</summary>
    public string Pattern => RouteRules.PatternOf(Segments);

    /// <summary>Equal for two routes that a server could not tell apart.</summary>
    public string Shape => RouteRules.ShapeOf(Verb, Segments);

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
}
