using System.Text;

namespace Keyway.Tool.Import;

/// <summary>Makes C# names of any text. They hold only letters and digits, so they are safe as file names too.</summary>
internal static class Words
{
    public const int MostLength = 72;

    private static readonly Dictionary<char, string> Symbols = new()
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

    /// <summary><c>pull_request</c> and <c>PULL-REQUEST</c> give <c>PullRequest</c>. A sign at either end tells values apart, so <c>-id</c> gives <c>MinusId</c>.</summary>
    public static string Pascal(string text)
    {
        var name = new StringBuilder();
        for (int i = 0, end; i < text.Length && name.Length < MostLength; i = Math.Max(end, i + 1))
        {
            for (end = i; end < text.Length && char.IsLetterOrDigit(text[end]); )
            {
                end++;
            }

            string word = text[i..end];
            if (word.Length > 0)
            {
                name.Append(char.ToUpperInvariant(word[0]))
                    .Append(word.Any(char.IsLower) ? word[1..] : word[1..].ToLowerInvariant());
            }
            else if (
                Symbols.TryGetValue(text[i], out string? symbol) && (text[i] != '-' || i == 0 || i == text.Length - 1)
            )
            {
                name.Append(symbol);
            }
        }

        name.Length = Math.Min(name.Length, MostLength);
        return name.Length == 0
            ? text.Length == 0
                ? "Empty"
                : "Value"
            : name.ToString();
    }

    public static string Identifier(string word) => char.IsDigit(word[0]) ? "_" + word : word;

    /// <summary>A parameter's name. C#'s keywords are all in lower case.</summary>
    public static string Camel(string name) =>
        (char.ToLowerInvariant(name[0]) + name[1..]) is var camel && Keywords.Contains(camel) ? "@" + camel : camel;

    public static string Singular(string word) =>
        word.EndsWith("ies", StringComparison.Ordinal) && word.Length > 4 ? word[..^3] + "y"
        : word.EndsWith("sses", StringComparison.Ordinal)
        || word.EndsWith("ches", StringComparison.Ordinal)
        || word.EndsWith("uses", StringComparison.Ordinal)
            ? word[..^2]
        : word is [_, _, .., not ('s' or 'u' or 'i'), 's'] ? word[..^1]
        : word + "Item";

    /// <summary>A word for a type, such as Integer or PetList.</summary>
    public static string OfKind(Kind kind) =>
        kind switch
        {
            Container container => container.IsMap ? "Map" : OfKind(container.Item.Kind) + "List",
            Builtin builtin => builtin.Name switch
            {
                "string" => "Text",
                "bool" => "Boolean",
                "int" or "long" or "ulong" => "Integer",
                "float" or "double" or "decimal" => "Number",
                "byte[]" => "Bytes",
                var name => name,
            },
            _ => ((Declared)kind).Name,
        };

    private static HashSet<string> Keywords { get; } =
    [
        .. (
            "abstract as await base bool break byte case catch char checked class const continue decimal default delegate do double else enum event explicit extern false finally fixed float for "
            + "foreach goto if implicit in int interface internal is lock long namespace new null object operator out override params private protected public readonly ref return sbyte sealed "
            + "short sizeof stackalloc static string struct switch this throw true try typeof uint ulong unchecked unsafe ushort using virtual void volatile while"
        ).Split(' '),
    ];

    public static bool IsIdentifier(string text) =>
        text is [var first, ..]
        && !char.IsDigit(first)
        && text.All(c => char.IsLetterOrDigit(c) || c == '_')
        && !Keywords.Contains(text);
}
