using System.Globalization;
using System.Text;

namespace Keyway;

/// <summary>Helps to write error messages, which may end up in a log or a terminal.</summary>
internal static class ErrorText
{
    private const int MaxLength = 200;

    /// <summary>
    /// Makes a sender's text safe to quote. It shortens the text, and escapes each character that could break a line
    /// or move a cursor.
    /// </summary>
    public static string Tame(string text)
    {
        var safe = new StringBuilder();
        foreach (char c in text.AsSpan(0, Math.Min(text.Length, MaxLength)))
        {
            bool isLineSeparator = c is '\u2028' or '\u2029';
            if (char.IsControl(c) || isLineSeparator)
            {
                safe.Append(CultureInfo.InvariantCulture, $"\\u{(int)c:x4}");
            }
            else
            {
                safe.Append(c);
            }
        }

        if (text.Length > MaxLength)
        {
            safe.Append("...");
        }

        return safe.ToString();
    }

    /// <summary>Puts "Line 7: " before the text, if the line is known.</summary>
    public static string AtLine(long? line, string text) =>
        line is null ? text : string.Create(CultureInfo.InvariantCulture, $"Line {line}: {text}");
}
