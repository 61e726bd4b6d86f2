using System.Text.Json;
using System.Text.Json.Serialization.Metadata;
using System.Text.RegularExpressions;
using Keyway.Http;

namespace Keyway.AspNetCore;

/// <summary>A value as a request spells it: texts, files, or named members. Only the type that it is for says what JSON that is.</summary>
internal sealed partial class TextTree
{
    public List<string> Texts { get; init; } = [];

    public List<FormFile>? Files { get; init; }

    public OrderedDictionary<string, TextTree>? Members { get; private set; }

    /// <summary>Whether the request says that it is a list, even one with no item.</summary>
    public bool IsList { get; init; }

    public bool IsEmpty => Texts.Count == 0 && Members is null && Files is null or [];

    public TextTree Member(string name)
    {
        if (!(Members ??= []).TryGetValue(name, out TextTree? member))
        {
            Members.Add(name, member = new());
        }

        return member;
    }

    /// <param name="writer">Gets the JSON.</param>
    /// <param name="info">The value's type.</param>
    /// <param name="property">The property that it is for, if any. One with a converter gets an enum's name as it came.</param>
    public void Write(Utf8JsonWriter writer, JsonTypeInfo? info, JsonPropertyInfo? property = null)
    {
        // One value given twice becomes an array too, which the serializer refuses.
        bool isList = Members is null
            ? TextTypes.IsList(info) || Texts.Count + Files?.Count > 1 || Texts.Count > 1
            : TextTypes.Item(info) is not null && Members.Keys.All(key => key.All(char.IsAsciiDigit));
        JsonTypeInfo? item = isList ? TextTypes.Item(info) : info;
        if (isList)
        {
            writer.WriteStartArray();
        }

        if (Members is null)
        {
            Texts.ForEach(text => WriteText(writer, text, item, property));
            Files?.ForEach(file => RawBody.Write(writer, BodyKind.File, file.Data, file.MediaType, file.FileName));
        }
        else if (isList)
        {
            WriteItems(writer, Members, item);
        }
        else
        {
            writer.WriteStartObject();
            foreach (var (name, member) in Members)
            {
                writer.WritePropertyName(name);
                member.Write(writer, TextTypes.Member(info, name), TextTypes.Property(info, name));
            }

            writer.WriteEndObject();
        }

        if (isList)
        {
            writer.WriteEndArray();
        }
    }

    // An index only orders the items, so a large one costs nothing. With none, as in id[]=3&id[]=4, each text is an item.
    private static void WriteItems(Utf8JsonWriter writer, OrderedDictionary<string, TextTree> items, JsonTypeInfo? info)
    {
        foreach (
            var (index, item) in items.OrderBy(pair => pair.Key.Length).ThenBy(pair => pair.Key, StringComparer.Ordinal)
        )
        {
            if (index.Length == 0 && item.Members is null)
            {
                item.Texts.ForEach(text => WriteText(writer, text, info));
            }
            else
            {
                item.Write(writer, info);
            }
        }
    }

    private static void WriteText(
        Utf8JsonWriter writer,
        string text,
        JsonTypeInfo? info,
        JsonPropertyInfo? property = null
    )
    {
        string? literal = bool.TryParse(text, out bool flag)
            ? flag
                ? "true"
                : "false"
            : Number().IsMatch(text)
                ? text
                : null;
        literal ??=
            info is { Type.IsValueType: true }
            && Converters.NamedBy(property) is NamedConverter.None or NamedConverter.EnumNumbers
                ? EnumInfo.Of(InnerValue.InfoOf(info.Type, info.Options))?.NumberOf(text)
                : null;
        if (literal is not null && TextTypes.Cases(info).Any(option => Takes(literal, option)))
        {
            writer.WriteRawValue(literal, skipInputValidation: true);
        }
        else if (text is ['{' or '[', ..] && (TextTypes.IsObject(info) || TextTypes.IsList(info)))
        {
            writer.WriteRawValue(text);
        }
        else
        {
            writer.WriteStringValue(text);
        }
    }

    /// <summary>Only a type's own converter knows whether it wants 7 or "7".</summary>
    private static bool Takes(string literal, JsonTypeInfo info)
    {
        if (Type.GetTypeCode(info.Type) is not TypeCode.Object and var code)
        {
            return literal[0] is 't' or 'f'
                ? code == TypeCode.Boolean
                : code is >= TypeCode.SByte and <= TypeCode.Decimal;
        }

        try
        {
            return info.Converter is not IOpenEnumConverter && JsonSerializer.Deserialize(literal, info) is not null;
        }
        catch (Exception exception) when (exception is not OutOfMemoryException)
        {
            return false;
        }
    }

    [GeneratedRegex(@"^-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][-+]?[0-9]+)?\z")]
    private static partial Regex Number();
}
