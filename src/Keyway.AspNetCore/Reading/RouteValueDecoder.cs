using Keyway.Http;
using Keyway.Shared;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;

namespace Keyway.AspNetCore;

/// <summary>
/// Gives a route parameter's value exactly as the caller meant it, even if the value holds a slash.
/// </summary>
/// <remarks>
/// The server decodes every escape in a path except <c>%2F</c>. So two values reach routing as the same text:
/// <code>
/// meant    sent       routing gives
/// a/b      a%2Fb      a%2Fb
/// a%2Fb    a%252Fb    a%2Fb
/// </code>
/// Only the URL as it was sent tells the two apart.
/// </remarks>
internal static class RouteValueDecoder
{
    private const string EscapedSlash = "%2F";

    // Stands for one slash, and is as long as an escaped slash.
    private const string PaddedSlash = "///";

    public static string Decode(HttpRequest request, HttpRoute route, string parameterName)
    {
        string routed = (string)request.RouteValues[parameterName]!;
        if (!routed.Contains(EscapedSlash, StringComparison.OrdinalIgnoreCase))
        {
            return routed;
        }

        // The value may be only a part of its segment, as in "{name}.txt". To find that part, spell the segment as
        // routing does, and search it for the routed value.
        string segment = DecodeSentSegment(request, route, parameterName);
        string segmentAsRouted = UpperCaseEscapedSlashes(segment).Replace("/", EscapedSlash, StringComparison.Ordinal);
        string sought = UpperCaseEscapedSlashes(routed);
        int start = segmentAsRouted.IndexOf(sought, StringComparison.Ordinal);
        if (start < 0)
        {
            // The URL as sent is unknown, or was rewritten since. A slash is the likelier meaning.
            return sought.Replace(EscapedSlash, "/", StringComparison.Ordinal);
        }

        // The position was found in a text where each slash takes three characters ("%2F"). So pad each real slash to
        // three characters too, cut the value out at that position, and then undo the padding.
        string paddedSegment = segment.Replace("/", PaddedSlash, StringComparison.Ordinal);
        string paddedValue = paddedSegment.Substring(start, routed.Length);
        return paddedValue.Replace(PaddedSlash, "/", StringComparison.Ordinal);
    }

    /// <summary>Takes the parameter's segment from the URL as it was sent, and decodes all of its escapes.</summary>
    /// <returns>The segment, or an empty text if that URL has no such segment.</returns>
    private static string DecodeSentSegment(HttpRequest request, HttpRoute route, string parameterName)
    {
        // Segments are counted from the end, because the route may be mapped below a prefix of any length.
        var parameter = new RoutePart(parameterName, IsParameter: true);
        int index = Array.FindIndex(route.Segments, segment => segment.Contains(parameter));
        int indexFromEnd = route.Segments.Length - index;

        string sentUrl = request.HttpContext.Features.Get<IHttpRequestFeature>()?.RawTarget ?? "";
        string sentPath = sentUrl.Split('?')[0].TrimEnd('/');
        string[] sentSegments = sentPath.Split('/');
        return sentSegments.Length > indexFromEnd ? Uri.UnescapeDataString(sentSegments[^indexFromEnd]) : "";
    }

    private static string UpperCaseEscapedSlashes(string text) =>
        text.Replace("%2f", EscapedSlash, StringComparison.Ordinal);
}
