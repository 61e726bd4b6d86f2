using System.Text;
using System.Text.Json;
using Keyway.Shared;

namespace Keyway.Http;

/// <summary>
/// Makes the URL of a call: the base address, then the route with its parameters filled in, then the query. A value
/// is refused if the server would read another value from the URL, or would run another action.
/// </summary>
internal sealed class UrlWriter(HttpBinding binding, ValuePicker picker, RivalRoutes rivals)
{
    // Some servers match a route such as /books/{id}:publish before they decode the URL, and would not recognize "%3A"
    // as the colon. So these characters stay unescaped in a route's fixed text.
    private const string PunctuationKeptInPath = ":@$,;=()'!*+&";

    public Uri Write(Uri baseAddress, JsonElement content)
    {
        string prefix = baseAddress.GetLeftPart(UriPartial.Path).TrimEnd('/');
        string path = WritePath(content);
        string trailingSlash = binding.Route.EndsWithSlash ? "/" : "";
        string query = WriteQuery(baseAddress, content);

        // An empty query leaves no question mark behind.
        string url = $"{prefix}/{path}{trailingSlash}?{query}".TrimEnd('?');
        return new Uri(url);
    }

    private string WritePath(JsonElement content)
    {
        string[] segments = Array.ConvertAll(binding.Route.Segments, segment => WriteSegment(segment, content));
        if (rivals.FindWinner(segments) is { } rival)
        {
            // All the route's values together lead to the other route, but an error can name only one field. So the
            // error names the first value.
            BoundValue firstValue = binding.Values.First(value => value.Place == Place.Route);
            string reason = $"The value would lead to the route {rival.Template}, which is another action's.";
            throw picker.Refuse(firstValue, reason);
        }

        return string.Join('/', segments);
    }

    private string WriteSegment(RoutePart[] segment, JsonElement content)
    {
        string text = "";
        foreach (RoutePart part in segment)
        {
            text += part.IsParameter ? WriteParameter(part, segment, content) : EscapeFixedText(part.Text);
        }

        return text;
    }

    private string WriteParameter(RoutePart parameter, RoutePart[] segment, JsonElement content)
    {
        BoundValue value = binding.RouteValue(parameter.Text);
        string escaped = "";
        if (ValuePicker.Find(value, content) is { } json)
        {
            escaped = picker.SpellerOf(value, ValueSpeller.UrlEscape).AsText(json);
        }

        // The checks look at the text as the server will decode it. A missing value is empty, and so is refused.
        string text = Uri.UnescapeDataString(escaped);
        if (!CanStandInPath(text) || WouldBeCutWrongly(text, parameter, segment))
        {
            throw picker.Refuse(
                value,
                $"The value of {{{parameter.Text}}} would change the route. "
                    + "It cannot be null, empty, \".\" or \"..\", or hold the text that stands before it."
            );
        }

        return escaped;
    }

    private static bool CanStandInPath(string text)
    {
        // Clients, proxies and servers all resolve "." and "..", however the dots are escaped.
        bool wouldVanish = text is "" or "." or "..";
        return !wouldVanish && !text.Contains('\0', StringComparison.Ordinal);
    }

    /// <summary>
    /// Whether a parameter's text repeats the fixed text before the parameter. A server cuts a segment at the last
    /// place where the fixed text stands. So with <c>{from}-{to}</c>, the values "a" and "b-c" arrive as "a-b" and "c".
    /// </summary>
    private bool WouldBeCutWrongly(string text, RoutePart parameter, RoutePart[] segment)
    {
        int index = Array.IndexOf(segment, parameter);
        if (index == 0)
        {
            return false;
        }

        // If the fixed text starts the segment, as in v{version}, a wrong cut gives no wrong values: the route just
        // fails to match. That is dangerous only if another route can then take the request.
        bool fixedTextStartsSegment = index == 1;
        if (fixedTextStartsSegment && !rivals.HasFallback())
        {
            return false;
        }

        string fixedText = segment[index - 1].Text;

        // Position 0 is the route's own fixed text. A later match means that the server would cut in the wrong place.
        int cutPosition = (fixedText + text).LastIndexOf(fixedText, StringComparison.OrdinalIgnoreCase);
        return cutPosition > 0;
    }

    private static string EscapeFixedText(string text)
    {
        if (text.All(char.IsAsciiLetterOrDigit))
        {
            return text;
        }

        var escaped = new StringBuilder();
        foreach (Rune rune in text.EnumerateRunes())
        {
            string character = rune.ToString();
            bool isKept = PunctuationKeptInPath.Contains(character, StringComparison.Ordinal);
            escaped.Append(isKept ? character : Uri.EscapeDataString(character));
        }

        return escaped.ToString();
    }

    /// <summary>Writes the content's values, and after them any query that the base address has.</summary>
    private string WriteQuery(Uri baseAddress, JsonElement content)
    {
        IEnumerable<string> pairs = picker.EscapedPairsIn(Place.Query, content);
        if (baseAddress.Query is ['?', .. var baseQuery])
        {
            pairs = pairs.Append(baseQuery);
        }

        return string.Join('&', pairs);
    }
}
