using System.Text;
using System.Text.RegularExpressions;

namespace Keyway.Tool.Import;

/// <summary>Makes C# names of any text. They hold only letters and digits, so they are safe file names too.</summary>
internal static partial class CSharpNames
{
    public const int MostLength = 72;
    private const int MostLengthRead = 1000;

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
        while (position < text.Length && name.Length < MostLengthRead)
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

        return CutOutMiddle(name.ToString());
    }

    /// <summary>Drops the last words of a name that is too long. Only a single overlong word is cut.</summary>
    public static string Truncate(string name)
    {
        if (name.Length <= MostLength)
        {
            return name;
        }

        string start = string.Concat(WordsWithin(WordsOf(name), MostLength));
        return start.Length > 0 ? start : name[..MostLength];
    }

    /// <summary>Drops the middle words of a name that is too long, because its two ends say the most.</summary>
    public static string CutOutMiddle(string name)
    {
        if (name.Length <= MostLength)
        {
            return name;
        }

        string[] words = WordsOf(name);
        string end = string.Concat(WordsWithin(Enumerable.Reverse(words), MostLength / 2).Reverse());
        string start = string.Concat(WordsWithin(words, MostLength - end.Length));
        return start.Length > 0 ? start + end : Truncate(name);
    }

    /// <summary>Cuts a name before each word: <c>IPv6HTTPProxy</c> ends in <c>HTTP</c> and <c>Proxy</c>.</summary>
    public static string[] WordsOf(string name) => StartOfWord().Split(name);

    /// <summary>Whether a word says too little to be the name of a type.</summary>
    public static bool IsVague(string word) => VagueWord().IsMatch(word);

    /// <summary>Puts an underscore before a word that starts with a digit.</summary>
    public static string Identifier(string word) => char.IsDigit(word[0]) ? "_" + word : word;

    /// <summary><c>PetId</c> gives <c>petId</c>, and <c>Class</c> gives <c>@class</c>.</summary>
    public static string ParameterName(string pascalName)
    {
        string name = char.ToLowerInvariant(pascalName[0]) + pascalName[1..];
        return Keywords.Contains(name) ? "@" + name : name;
    }

    public static bool IsIdentifier(string text)
    {
        return text.Length > 0
            && !char.IsDigit(text[0])
            && text.All(c => char.IsLetterOrDigit(c) || c == '_')
            && !Keywords.Contains(text);
    }

    /// <summary>The first words, as many as fit into a length.</summary>
    private static IEnumerable<string> WordsWithin(IEnumerable<string> words, int length)
    {
        int used = 0;
        foreach (string word in words)
        {
            used += word.Length;
            if (used > length)
            {
                yield break;
            }

            yield return word;
        }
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

    [GeneratedRegex(@"(?<=\P{Lu})(?=\p{Lu})|(?<=\p{Lu}{2})(?=\p{Lu}\p{Ll}{2})")]
    private static partial Regex StartOfWord();

    [GeneratedRegex(@"^(Body|Response|Request|Items?|Value|Type|Data|Base|Object|Action|Option[0-9]+|\w+Item)\z")]
    private static partial Regex VagueWord();
}
