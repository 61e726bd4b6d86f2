using System.Text.RegularExpressions;
using SharpYaml;
using SharpYaml.Serialization;

namespace Keyway.Tool.Import;

/// <summary>
/// Finds a tab or a no-break space where YAML needs a plain space. An editor shows them alike, so the parser's own
/// message would leave the user looking at a line that seems right.
/// </summary>
internal static partial class InvisibleCharacters
{
    /// <summary>Names such a character at or near the lines of an error, or gives null if there is none.</summary>
    /// <param name="yaml">The file's text.</param>
    /// <param name="firstLine">The first line of the error, counted from 0.</param>
    /// <param name="lastLine">The last line of the error.</param>
    public static string? Explain(string yaml, int firstLine, int lastLine)
    {
        // The parser often notices only on the next line that is not blank.
        string[] lines = yaml.ReplaceLineEndings("\n").Split('\n');
        int start = Math.Clamp(firstLine - 1, 0, lines.Length - 1);
        while (start > 0 && lines[start].Trim(' ').Length == 0)
        {
            start--;
        }

        for (int i = start; i < lines.Length && i - 1 <= lastLine; i++)
        {
            if (InPlaceOfSpace().Match(lines[i]) is { Success: true } found)
            {
                char character = found.Value[^1];
                string name = character == '\t' ? "a tab" : $"a no-break space (U+{(int)character:X4})";
                return $"Line {i + 1} has {name} in column {found.Length}. Replace it with plain spaces.";
            }
        }

        return null;
    }

    /// <summary>
    /// Throws for a member that a no-break space has changed. YAML takes that character for a letter, so such a file
    /// may well parse, as something that its author never meant.
    /// </summary>
    public static void Check(YamlNode key, YamlNode value)
    {
        if (key is not YamlScalarNode { Style: ScalarStyle.Plain, Value: { } name })
        {
            return;
        }

        if (name is ['\u00A0' or '\u202F', ..] or ['-', '\u00A0' or '\u202F', ..])
        {
            throw new YamlException(key.Start, key.End, "A key starts with a character that looks like a space.");
        }

        bool isProse = name is "description" or "summary" or "title" or "example" or "value" or "default";
        bool isOnOwnLine = value.Start.Line > key.Start.Line;
        if (isOnOwnLine && !isProse && value is YamlScalarNode { Style: ScalarStyle.Plain, Value: { } text })
        {
            if (InPlaceOfSpace().IsMatch(text))
            {
                throw new YamlException(value.Start, value.End, "A member or an item is read as plain text.");
            }
        }
    }

    // In the indentation, after the dash of an item, or after the colon of a key.
    [GeneratedRegex(@"^ *(\t|(- +)*(-|[^\s:]+:)?[\u00A0\u202F])")]
    private static partial Regex InPlaceOfSpace();
}
