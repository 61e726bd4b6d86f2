using System.Text;

namespace Keyway.Http;

/// <summary>
/// Escapes a value that sets <see cref="HttpValueAttribute.AllowReserved"/>. As in OpenAPI, the reserved characters of
/// RFC 3986 and existing escapes stay as they are, apart from the characters that would end or change the value.
/// </summary>
internal static class ReservedEscaping
{
    private const string KeptInQuery = ":/?@!$'()*,;=";
    private const string KeptInRoute = ":@!$&'()*+,;=";

    /// <summary>Gives null for a value that is escaped in full. A cookie always is.</summary>
    public static Func<string, string>? For(BoundValue value) =>
        value switch
        {
            { Declared: null or { AllowReserved: false } } => null,
            { Place: Place.Query or Place.Body } => static text => Escape(text, KeptInQuery),
            { Place: Place.Route } => static text => Escape(text, KeptInRoute),
            _ => null,
        };

    private static string Escape(string text, string kept)
    {
        var escaped = new StringBuilder();
        int runStart = 0;
        for (int i = 0; i < text.Length; i++)
        {
            if (kept.Contains(text[i], StringComparison.Ordinal) || StartsWithEscape(text.AsSpan(i)))
            {
                escaped.Append(Uri.EscapeDataString(text.AsSpan(runStart..i))).Append(text[i]);
                runStart = i + 1;
            }
        }

        return escaped.Append(Uri.EscapeDataString(text.AsSpan(runStart))).ToString();
    }

    private static bool StartsWithEscape(ReadOnlySpan<char> text) =>
        text is ['%', var high, var low, ..] && char.IsAsciiHexDigit(high) && char.IsAsciiHexDigit(low);
}
