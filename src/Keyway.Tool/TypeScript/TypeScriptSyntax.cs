using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace Keyway.Tool.TypeScript;

/// <summary>
/// Writes the small pieces of TypeScript: literals, property names, comments and braces. Every text from the user's
/// schema passes through here, so that it stays text and can never become code.
/// </summary>
internal static class TypeScriptSyntax
{
    /// <summary>One level of indentation.</summary>
    public const string Indent = "  ";

    /// <summary>What follows a member of an object type.</summary>
    public const string TypeSeparator = ";";

    /// <summary>What follows a member of an object literal.</summary>
    public const string ValueSeparator = ",";

    // FittedObject puts each member on its own line once the members together have this many characters.
    private const int WidthThatWraps = 80;

    // From this number on, a JavaScript number cannot hold every integer.
    private const long FirstUnsafeInteger = 1L << 53;

    private static readonly JsonSerializerOptions FewEscapes = new()
    {
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };

    /// <summary>A string literal.</summary>
    public static string Quote(string text) => JsonSerializer.Serialize(text, FewEscapes);

    public static string Literal(JsonNode value) => value.ToJsonString(FewEscapes);

    /// <summary>An enum's value as the client reads it: a string, a number, or a bigint if it is very large.</summary>
    public static string EnumValue(JsonElement json)
    {
        if (json.ValueKind == JsonValueKind.String)
        {
            return Quote(json.GetString()!);
        }

        bool fitsNumber = Math.Abs(json.GetDouble()) < FirstUnsafeInteger;
        return fitsNumber ? json.GetRawText() : json.GetRawText() + "n";
    }

    /// <summary>A name as it stands before the colon of a member. It is quoted only if it has to be.</summary>
    public static string PropertyName(string name)
    {
        if (CanStandBare(name))
        {
            return name;
        }

        // In an object literal, __proto__ sets the prototype unless it is written as a computed name.
        return name == "__proto__" ? $"[{Quote(name)}]" : Quote(name);
    }

    /// <summary>What reads a property from an object: <c>.name</c> or <c>["odd name"]</c>.</summary>
    public static string PropertyAccess(string name) => CanStandBare(name) ? "." + name : $"[{Quote(name)}]";

    /// <summary>A TSDoc comment with its line end, or nothing if there is nothing to say.</summary>
    public static string DocComment(string? summary, string indent = "", bool isDeprecated = false)
    {
        if (summary is null && !isDeprecated)
        {
            return "";
        }

        // "*/" would end the comment, and an at sign would start a tag or a compiler directive.
        string text = (summary ?? "")
            .Replace("*/", "*\\/", StringComparison.Ordinal)
            .Replace("@", "\\@", StringComparison.Ordinal);
        if (isDeprecated)
        {
            text += " @deprecated";
        }

        return $"{indent}/** {text.Trim()} */\n";
    }

    /// <summary>A union type. With no cases it is <c>never</c>.</summary>
    public static string UnionOf(IEnumerable<string> cases) => string.Join(" | ", cases.DefaultIfEmpty("never"));

    public static string ArrayOf(IEnumerable<string> items) => "[" + string.Join(", ", items) + "]";

    /// <summary>An object type or an object literal on one line: <c>{ a: 1, b: 2 }</c>.</summary>
    public static string InlineObject(IReadOnlyList<string> members, string separator) =>
        members.Count == 0 ? "{}" : "{ " + string.Join(separator + " ", members) + " }";

    /// <summary>An object with a line for each member. The indent is that of the line on which it opens.</summary>
    public static string MultilineObject(IEnumerable<string> members, string separator, string indent = "") =>
        Block(members.Select(member => $"{indent}{Indent}{member}{separator}\n"), indent);

    /// <summary>An object on one line if it is short, and otherwise with a line for each member.</summary>
    public static string FittedObject(IReadOnlyList<string> members, string separator, string indent = "")
    {
        bool isShort = members.Sum(member => member.Length) < WidthThatWraps;
        return isShort ? InlineObject(members, separator) : MultilineObject(members, separator, indent);
    }

    /// <summary>Braces around lines that already have their indents and line ends.</summary>
    public static string Block(IEnumerable<string> lines, string indent = "") =>
        "{\n" + string.Concat(lines) + indent + "}";

    private static bool CanStandBare(string name)
    {
        if (name is "" or "__proto__" || char.IsDigit(name[0]))
        {
            return false;
        }

        return name.All(c => char.IsAsciiLetterOrDigit(c) || c is '_' or '$');
    }
}
