using System.Globalization;
using System.Text;

namespace Keyway.Tool.Import;

/// <summary>
/// Escapes a document's text for a C# file. All such text gets in through here, as a string literal or as a comment, so
/// that a hostile document cannot add code of its own.
/// </summary>
internal static class CSharpText
{
    /// <summary>Writes a string literal, with its quotes.</summary>
    public static string Literal(string text)
    {
        var literal = new StringBuilder("\"");
        foreach (char c in text)
        {
            if (c is '"' or '\\')
            {
                literal.Append('\\').Append(c);
            }
            else if (IsUnsafe(c) || char.IsSurrogate(c))
            {
                literal.Append(CultureInfo.InvariantCulture, $"\\u{(int)c:x4}");
            }
            else
            {
                literal.Append(c);
            }
        }

        return literal.Append('"').ToString();
    }

    /// <summary>Cuts text into lines that are safe in an XML comment, and leaves out the blank ones.</summary>
    public static string[] CommentLines(string text) =>
        [.. text.ReplaceLineEndings("\n").Split('\n').Select(EscapeCommentLine).Where(line => line.Length > 0)];

    private static string EscapeCommentLine(string line)
    {
        // Most lines have nothing to escape.
        ReadOnlySpan<char> text = line;
        if (!text.ContainsAnyExceptInRange(' ', '~') && !text.ContainsAny('&', '<', '>'))
        {
            return line.TrimEnd();
        }

        var escaped = new StringBuilder(line.Length);
        foreach (Rune rune in line.EnumerateRunes())
        {
            if (XmlEntityFor(rune) is { } entity)
            {
                escaped.Append(entity);
            }
            else if (rune.IsBmp)
            {
                char c = (char)rune.Value;
                escaped.Append(IsUnsafe(c) ? ' ' : c);
            }
            else
            {
                escaped.Append(rune.ToString());
            }
        }

        return escaped.ToString().TrimEnd();
    }

    private static string? XmlEntityFor(Rune rune) =>
        rune.Value switch
        {
            '&' => "&amp;",
            '<' => "&lt;",
            '>' => "&gt;",
            _ => null,
        };

    /// <summary>These characters end a line, are not allowed in XML, or make code look other than it is.</summary>
    private static bool IsUnsafe(char c)
    {
        return char.GetUnicodeCategory(c)
            is UnicodeCategory.Control
                or UnicodeCategory.Format
                or UnicodeCategory.LineSeparator
                or UnicodeCategory.ParagraphSeparator
                or UnicodeCategory.OtherNotAssigned;
    }
}
