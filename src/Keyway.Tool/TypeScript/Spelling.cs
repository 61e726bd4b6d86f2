using System.Text.Encodings.Web;
using System.Text.Json;
using Keyway.Tool.Describing;

namespace Keyway.Tool.TypeScript;

/// <summary>Spells shapes, names and comments in TypeScript. Text from the schema stays text.</summary>
internal sealed class Spelling(string carriedMessage)
{
    private static readonly JsonSerializerOptions Readable = new()
    {
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };

    public static string Text(string text) => JsonSerializer.Serialize(text, Readable);

    /// <summary>In an object literal, only a computed __proto__ is a property.</summary>
    public static string Key(string name) =>
        name == "__proto__" ? $"[{Text(name)}]"
        : name.Length > 0 && !char.IsDigit(name[0]) && name.All(c => char.IsAsciiLetterOrDigit(c) || c is '_' or '$')
            ? name
        : Text(name);

    /// <summary>A TSDoc line, or nothing. An at sign would start a tag or a compiler directive.</summary>
    public static string Doc(string? summary, string indent, bool isDeprecated = false) =>
        summary is null && !isDeprecated
            ? ""
            : $"{indent}/** {$"{summary?.Replace("*/", "*\\/", StringComparison.Ordinal).Replace("@", "\\@", StringComparison.Ordinal)}{(isDeprecated ? " @deprecated" : "")}".Trim()} */\n";

    public static string Either(IEnumerable<string> cases) => string.Join(" | ", cases.DefaultIfEmpty("never"));

    /// <summary>An enum's value, as the client reads it.</summary>
    public static string Value(JsonElement json) =>
        json.ValueKind == JsonValueKind.String
            ? Text(json.GetString()!)
            : json.GetRawText() + (Math.Abs(json.GetDouble()) < 1L << 53 ? "" : "n");

    public string Of(Shape shape, string indent = "") =>
        shape switch
        {
            Shape.Scalar { Type: "integer", Format: "int64" or "int128" } => "number | bigint",
            Shape.Scalar { Type: "integer" } => "number",
            Shape.Scalar scalar => scalar.Type,
            Shape.Literal literal => literal.Value.ToJsonString(Readable),
            Shape.Enum values => values.Info.IsClosed
                ? Either(values.Info.Members.Select(member => Value(member.Json)).Distinct())
                : Of(values.Plain),
            Shape.Nullable nullable => Of(nullable.Value, indent) + " | null",
            Shape.List list => Of(list.Item, indent) is var item && item.Contains(" | ", StringComparison.Ordinal)
                ? $"({item})[]"
                : item + "[]",
            Shape.Map { Keys: null } map => $"{{ [key: string]: {Of(map.Value, indent)} }}",
            Shape.Map map => $"{{ [key in {Either(map.Keys.Select(Text))}]?: {Of(map.Value, indent)} }}",
            Shape.Object { Members: [] } => "Record<string, never>",
            Shape.Object fields =>
                $"{{\n{string.Concat(fields.Members.Select(member => Of(member, indent + "  ")))}{indent}}}",
            Shape.Union union => Either(union.Cases.Select(option => Of(option, indent))),
            Shape.Named named => named.Definition.Name,
            Shape.Message message => $"{carriedMessage}<{Either(message.Actions.Select(action => Text(action.Name)))}>",
            _ => "unknown",
        };

    private string Of(Member member, string indent) =>
        $"{Doc(member.Summary, indent, member.Attributes?.OfType<ObsoleteAttribute>().Any() == true)}{indent}{Key(member.Name)}{(member.IsRequired ? "" : "?")}: {Of(member.Shape, indent)};\n";
}
