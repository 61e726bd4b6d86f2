using System.Text;
using Microsoft.CodeAnalysis.CSharp;

namespace Keyway.Generator;

/// <summary>Turns names on the wire into C# names and back, and spells names and texts as C# source.</summary>
internal static class Identifiers
{
    /// <summary><c>pull_request</c> gives <c>PullRequest</c>. Empty if the text has no letter or digit.</summary>
    public static string PascalCase(string text)
    {
        var name = new StringBuilder();
        bool startsWord = true;
        foreach (char c in text)
        {
            if (!char.IsLetterOrDigit(c))
            {
                startsWord = true;
                continue;
            }

            name.Append(startsWord ? char.ToUpperInvariant(c) : c);
            startsWord = false;
        }

        bool startsWithDigit = name.Length > 0 && char.IsDigit(name[0]);
        if (startsWithDigit)
        {
            name.Insert(0, '_');
        }

        return name.ToString();
    }

    /// <summary>Lowers the first word as System.Text.Json does: <c>URLFor</c> gives <c>urlFor</c>.</summary>
    public static string CamelCase(string name)
    {
        int capitals = name.TakeWhile(char.IsUpper).Count();
        bool lastCapitalStartsNextWord = capitals > 1 && capitals < name.Length && char.IsLower(name[capitals]);
        int lowered = lastCapitalStartsNextWord ? capitals - 1 : capitals;
        return name.Substring(0, lowered).ToLowerInvariant() + name.Substring(lowered);
    }

    /// <summary><c>CreateAsync</c> gives <c>Create</c>. A name that is just <c>Async</c> stays.</summary>
    public static string WithoutAsync(string name)
    {
        const string Suffix = "Async";
        bool hasSuffix = name.Length > Suffix.Length && name.EndsWith(Suffix, StringComparison.Ordinal);
        return hasSuffix ? name.Substring(0, name.Length - Suffix.Length) : name;
    }

    /// <summary>Puts an <c>@</c> before a name that is a keyword of C#.</summary>
    public static string Escape(string name)
    {
        bool isKeyword =
            SyntaxFacts.GetKeywordKind(name) != SyntaxKind.None
            || SyntaxFacts.GetContextualKeywordKind(name) != SyntaxKind.None;
        return isKeyword ? "@" + name : name;
    }

    /// <summary>The text as a C# string literal, with its quotes, or the keyword <c>null</c>.</summary>
    public static string Literal(string? text) =>
        text is null ? "null" : SymbolDisplay.FormatLiteral(text, quote: true);
}
