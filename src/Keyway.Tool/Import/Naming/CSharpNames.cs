using System.Text;

namespace Keyway.Tool.Import;

/// <summary>Makes C# names of any text. They hold only letters and digits, so they are safe file names too.</summary>
internal static class CSharpNames
{
    public const int MostLength = 72;

    private static readonly Dictionary<char, string> WordsForSymbols = new()
    {
        ['+'] = "Plus",
        ['-'] = "Minus",
        ['*'] = "Star",
        ['#'] = "Sharp",
        ['<'] = "Less",
        ['>'] = "Greater",
        ['='] = "Equal",
        ['!'] = "Not",
        ['%'] = "Percent",
    };

    private const string KeywordList =
        "abstract as await base bool break byte case catch char checked class const continue decimal default delegate "
        + "do double else enum event explicit extern false finally fixed float for foreach goto if implicit in int "
        + "interface internal is lock long namespace new null object operator out override params private protected "
        + "public readonly ref return sbyte sealed short sizeof stackalloc static string struct switch this throw "
        + "true try typeof uint ulong unchecked unsafe ushort using virtual void volatile while";

    private static readonly HashSet<string> Keywords = [.. KeywordList.Split(' ')];

    /// <summary>
    /// Both <c>pull_request</c> and <c>PULL-REQUEST</c> give <c>PullRequest</c>. A symbol can be all that tells two
    /// values apart, so <c>-id</c> gives <c>MinusId</c> and <c>C#</c> gives <c>CSharp</c>. The result is never empty.
    /// </summary>
    public static string Pascal(string text)
    {
        var name = new StringBuilder();
        int position = 0;
        while (position < text.Length && name.Length < MostLength)
        {
            string word = WordAt(text, position);
            if (word.Length > 0)
            {
                name.Append(Capitalize(word));
                position += word.Length;
            }
            else
            {
                name.Append(WordForSymbolAt(text, position));
                position++;
            }
        }

        if (name.Length == 0)
        {
            return text.Length == 0 ? "Empty" : "Value";
        }

        return Truncate(name.ToString());
    }

    public static string Truncate(string name) => name.Length > MostLength ? name[..MostLength] : name;

    /// <summary>Puts an underscore before a word that starts with a digit.</summary>
    public static string Identifier(string word) => char.IsDigit(word[0]) ? "_" + word : word;

    /// <summary><c>PetId</c> gives <c>petId</c>, and <c>Class</c> gives <c>@class</c>.</summary>
    public static string ParameterName(string pascalName)
    {
        string name = char.ToLowerInvariant(pascalName[0]) + pascalName[1..];
        return Keywords.Contains(name) ? "@" + name : name;
    }

    /// <summary>The word for one item of a list: Categories gives Category, and Data gives DataItem.</summary>
    public static string WordForItem(string listWord)
    {
        if (EndsWith("ies") && listWord.Length > 4)
        {
            return listWord[..^3] + "y";
        }

        if (EndsWith("sses") || EndsWith("ches") || EndsWith("uses"))
        {
            return listWord[..^2];
        }

        // Address, Status and Analysis are not plurals.
        bool endsLikeSingular = EndsWith("ss") || EndsWith("us") || EndsWith("is");
        bool isPlural = EndsWith("s") && !endsLikeSingular && listWord.Length >= 4;
        return isPlural ? listWord[..^1] : listWord + "Item";

        bool EndsWith(string ending) => listWord.EndsWith(ending, StringComparison.Ordinal);
    }

    public static bool IsIdentifier(string text)
    {
        return text.Length > 0
            && !char.IsDigit(text[0])
            && text.All(c => char.IsLetterOrDigit(c) || c == '_')
            && !Keywords.Contains(text);
    }

    /// <summary>The letters and digits from a position on, which may be none.</summary>
    private static string WordAt(string text, int start)
    {
        int end = start;
        while (end < text.Length && char.IsLetterOrDigit(text[end]))
        {
            end++;
        }

        return text[start..end];
    }

    /// <summary><c>petId</c> gives <c>PetId</c>, and <c>URL</c> gives <c>Url</c>.</summary>
    private static string Capitalize(string word)
    {
        string rest = word.Any(char.IsLower) ? word[1..] : word[1..].ToLowerInvariant();
        return char.ToUpperInvariant(word[0]) + rest;
    }

    private static string WordForSymbolAt(string text, int position)
    {
        bool isInside = position > 0 && position < text.Length - 1;
        bool isHyphen = text[position] == '-' && isInside;
        return isHyphen ? "" : WordsForSymbols.GetValueOrDefault(text[position], "");
    }
}
