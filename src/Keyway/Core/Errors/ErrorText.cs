using System.Globalization;
using System.Text;

namespace Keyway;

/// <summary>Puts a sender's text into an error message, which may end up in a log or a terminal.</summary>
internal static class ErrorText
{
    private const int MaxLength = 200;

    /// <summary>Shortens the text and escapes what could break a line or move a cursor.</summary>
    public static string Tame(string text)
    {
        var tame = new StringBuilder();
        foreach (char c in text.AsSpan(0, Math.Min(text.Length, MaxLength)))
        {
            _ =
                char.IsControl(c) || c is '\u2028' or '\u2029'
                    ? tame.Append(CultureInfo.InvariantCulture, $"\\u{(int)c:x4}")
                    : tame.Append(c);
        }

        return (text.Length > MaxLength ? tame.Append("...") : tame).ToString();
    }

    public static string AtLine(long? line, string text) =>
        line is null ? text : string.Create(CultureInfo.InvariantCulture, $"Line {line}: {text}");
}
