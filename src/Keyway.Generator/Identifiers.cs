using System.Text;
using Microsoft.CodeAnalysis.CSharp;

namespace Keyway.Generator;

/// <summary>Turns names on the wire into C# names, and back.</summary>
internal static class Identifiers
{
    /// <summary><c>pull_request</c> gives <c>PullRequest</c>. Empty if the text has no letter or digit.</summary>
    public static string PascalCase(string text)
    {
        var name = new StringBuilder();
        bool startsWord = true;
        foreach (char c in text)
        {
            if (char.IsLetterOrDigit(c))
            {
                name.Append(startsWord ? char.ToUpperInvariant(c) : c);
            }

            startsWord = !char.IsLetterOrDigit(c);
        }

        return (name.Length > 0 && char.IsDigit(name[0]) ? name.Insert(0, '_') : name).ToString();
    }

    /// <summary>As System.Text.Json does it: <c>URLFor</c> gives <c>urlFor</c>.</summary>
    public static string CamelCase(string name)
    {
        int capitals = name.TakeWhile(char.IsUpper).Count();
        int lowered = capitals > 1 && capitals < name.Length && char.IsLower(name[capitals]) ? capitals - 1 : capitals;
        return name.Substring(0, lowered).ToLowerInvariant() + name.Substring(lowered);
    }

    public static string WithoutAsync(string name) =>
        name.Length > "Async".Length && name.EndsWith("Async", StringComparison.Ordinal)
            ? name.Substring(0, name.Length - "Async".Length)
            : name;

    public static string Escape(string name) =>
        SyntaxFacts.GetKeywordKind(name) == SyntaxKind.None
        && SyntaxFacts.GetContextualKeywordKind(name) == SyntaxKind.None
            ? name
            : "@" + name;

    public static string Literal(string? text) =>
        text is null ? "null" : SymbolDisplay.FormatLiteral(text, quote: true);
}
