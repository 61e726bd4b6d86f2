using System.Text.RegularExpressions;
using Keyway.Generator.Parsing;
using Keyway.Generator.Symbols;

namespace Keyway.Generator.Analyzers;

/// <summary>
/// Checks the verb, the template and the status of an [Http] attribute, without looking at the action's content. Each
/// fault completes the sentence "The route of Orders.Get does not fit: ...".
/// </summary>
internal static class RouteFormCheck
{
    private const int Ok = 200;
    private const int NoContent = 204;
    private const int ResetContent = 205;
    private const int LastSuccess = 299;

    // A parameter such as {order-id}.
    private const string Parameter = @"\{[\w-]+\}";

    // One character of fixed text, or one parameter. Two parameters cannot touch, as they do in {a}{b}.
    private const string SegmentPiece = @"([^/{}?#]|" + Parameter + @"(?!\{))";

    // Refuses a segment that is just "." or "..". This is a lookahead, so it consumes no text.
    private const string NoDotSegment = @"(?!\.\.?(/|$))";

    private const string Segment = "/" + NoDotSegment + SegmentPiece + "+";

    // A slash alone, or segments with an optional slash at the end.
    private static readonly Regex Template = new($@"^(/|({Segment})+/?)\z");

    // Any text in which braces appear only around a parameter.
    private static readonly Regex TextAndParameters = new(@"^([^{}]|" + Parameter + @")*\z");
    private static readonly Regex Verb = new(@"^[A-Z][A-Z-]+\z");

    /// <summary>The first fault in the route's form, or null if there is none.</summary>
    public static string? FindFault(string verb, string template, int? status, ActionSignature signature)
    {
        if (!Verb.IsMatch(verb))
        {
            return $"\"{verb}\" is not GET, POST or another HTTP method in capitals.";
        }

        if (!Template.IsMatch(template))
        {
            return "a template looks like /orders/{id}. It has no query, constraint, default or catch-all.";
        }

        if (status is < Ok or > LastSuccess)
        {
            return $"{status} is no status of success.";
        }

        bool replyHasNoBody = status is NoContent or ResetContent || verb == "HEAD";
        if (replyHasNoBody && signature.Result is { } result && !RouteProperty.AreAllHeaders(result))
        {
            return $"the reply would have no body, but the action returns {result.ShortName()}.";
        }

        bool isStream = signature.StreamItem is not null;
        if (isStream && status is not null && status != Ok)
        {
            return "a stream's status is 200.";
        }

        return null;
    }

    /// <summary>
    /// Whether every brace belongs to a plain parameter. True for <c>/a/{id}</c>, and false for <c>/a/{id:int}</c>.
    /// </summary>
    public static bool HasWellFormedParameters(string template) => TextAndParameters.IsMatch(template);
}
