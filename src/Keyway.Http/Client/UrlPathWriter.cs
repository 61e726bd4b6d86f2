using System.Text;
using System.Text.Json;
using Keyway.Shared;

namespace Keyway.Http;

/// <summary>
/// Makes the path of a call's URL: the route with its parameters filled in. A value is refused if the server would read
/// another value from the path, or would run another action.
/// </summary>
internal sealed class UrlPathWriter
{
    // Some servers match a route such as /books/{id}:publish before they decode the URL, and would not recognize "%3A"
    // as the colon. So these characters stay unescaped in a route's fixed text.
    private const string PunctuationKeptInPath = ":@$,;=()'!*+&";

    private readonly HttpBinding _binding;
    private readonly ValuePicker _picker;
    private readonly RivalRoutes _rivals;
    private readonly Part[][] _segments;

    public UrlPathWriter(HttpBinding binding, ValuePicker picker, RivalRoutes rivals)
    {
        _binding = binding;
        _picker = picker;
        _rivals = rivals;
        _segments = Array.ConvertAll(binding.Route.Segments, segment => segment.Select(Prepare).ToArray());
    }

    /// <summary>Appends the path, with a slash before each segment.</summary>
    public void Append(StringBuilder url, JsonElement content)
    {
        int start = url.Length;
        foreach (Part[] segment in _segments)
        {
            url.Append('/');
            for (int index = 0; index < segment.Length; index++)
            {
                Part part = segment[index];
                url.Append(part.Value is null ? part.EscapedText : WriteParameter(segment, index, content));
            }
        }

        if (_rivals.MayLose)
        {
            RefuseRivalsPath(url.ToString(start, url.Length - start));
        }

        if (_segments.Length == 0 || _binding.Route.EndsWithSlash)
        {
            url.Append('/');
        }
    }

    private Part Prepare(RoutePart part)
    {
        if (!part.IsParameter)
        {
            return new Part(part.Text, EscapeFixedText(part.Text), Value: null, Speller: null);
        }

        BoundValue value = _binding.RouteValue(part.Text);
        return new Part(part.Text, EscapedText: "", value, _picker.SpellerOf(value, ValueSpeller.UrlEscape));
    }

    private void RefuseRivalsPath(string path)
    {
        if (_rivals.FindWinner(path[1..].Split('/')) is not { } rival)
        {
            return;
        }

        // All the route's values together lead to the other route, but an error can name only one field. So the error
        // names the first value.
        BoundValue firstValue = _binding.Values.First(value => value.Place == Place.Route);
        string reason = $"The value would lead to the route {rival.Template}, which is another action's.";
        throw _picker.Refuse(firstValue, reason);
    }

    private string WriteParameter(Part[] segment, int index, JsonElement content)
    {
        Part parameter = segment[index];
        BoundValue value = parameter.Value!;
        string escaped = ValuePicker.Find(value, content) is { } json ? parameter.Speller!.AsText(json) : "";

        // The checks look at the text as the server will decode it. A missing value is empty, and so is refused.
        string text = Uri.UnescapeDataString(escaped);
        if (!CanStandInPath(text) || WouldBeCutWrongly(text, segment, index))
        {
            throw _picker.Refuse(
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
    private bool WouldBeCutWrongly(string text, Part[] segment, int index)
    {
        if (index == 0)
        {
            return false;
        }

        // If the fixed text starts the segment, as in v{version}, a wrong cut gives no wrong values: the route just
        // fails to match. That is dangerous only if another route can then take the request.
        bool fixedTextStartsSegment = index == 1;
        if (fixedTextStartsSegment && !_rivals.HasFallback())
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
        var escaped = new StringBuilder();
        foreach (Rune rune in text.EnumerateRunes())
        {
            string character = rune.ToString();
            bool isKept = PunctuationKeptInPath.Contains(character, StringComparison.Ordinal);
            escaped.Append(isKept ? character : Uri.EscapeDataString(character));
        }

        return escaped.ToString();
    }

    /// <summary>A fixed text of the route, or a parameter. Only a parameter has a value and a speller.</summary>
    private sealed record Part(string Text, string EscapedText, BoundValue? Value, ValueSpeller? Speller);
}
