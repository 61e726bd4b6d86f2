using System.Globalization;
using System.Text;

namespace Keyway.Tool.Queue;

/// <summary>Makes a message's text safe to print.</summary>
internal static class TerminalText
{
    /// <summary>
    /// Writes each character that could control a terminal, break the line, or hide or reorder text as \uXXXX. That is
    /// JSON's own escape, so JSON on one line keeps its meaning.
    /// </summary>
    public static string Escape(string text)
    {
        var safe = new StringBuilder(text.Length);
        foreach (Rune rune in text.EnumerateRunes())
        {
            if (IsPlainText(rune))
            {
                safe.Append(rune.ToString());
                continue;
            }

            foreach (char unit in rune.ToString())
            {
                safe.Append(CultureInfo.InvariantCulture, $"\\u{(int)unit:x4}");
            }
        }

        return safe.ToString();
    }

    private static bool IsPlainText(Rune rune) =>
        Rune.GetUnicodeCategory(rune)
            is not (
                UnicodeCategory.Control
                or UnicodeCategory.Format
                or UnicodeCategory.LineSeparator
                or UnicodeCategory.ParagraphSeparator
            );
}
