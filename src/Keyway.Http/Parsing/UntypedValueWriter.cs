using System.Text.Json;
using System.Text.Json.Serialization.Metadata;

namespace Keyway.Http;

/// <summary>
/// Writes an <see cref="UntypedValue"/> as the JSON that its target type expects: an object, an array or one item.
/// For example, <c>id=3</c> becomes <c>3</c> for an int and <c>[3]</c> for a list of ints. A value that does not fit
/// the type is written all the same, so that the serializer refuses it with its usual error.
/// </summary>
internal static class UntypedValueWriter
{
    /// <summary>Writes one JSON value.</summary>
    /// <param name="writer">Gets the JSON.</param>
    /// <param name="value">The value from the request.</param>
    /// <param name="type">The type that the value is for, or null if that is unknown.</param>
    /// <param name="property">The property that the value is for, if any. It may have a converter of its own.</param>
    public static void Write(Utf8JsonWriter writer, UntypedValue value, JsonTypeInfo? type, JsonPropertyInfo? property)
    {
        if (value.Members is not { } members)
        {
            WriteWithoutMembers(writer, value, type, property);
        }
        else if (TextValueTypes.ItemTypeOf(type) is { } itemType && members.Keys.All(IsIndex))
        {
            WriteMembersAsArray(writer, members, itemType);
        }
        else
        {
            WriteMembersAsObject(writer, members, type);
        }
    }

    private static void WriteWithoutMembers(
        Utf8JsonWriter writer,
        UntypedValue value,
        JsonTypeInfo? type,
        JsonPropertyInfo? property
    )
    {
        // A single value that was given twice becomes an array too, which the serializer then refuses.
        bool isArray = TextValueTypes.IsList(type) || value.Texts.Count + value.Files.Count > 1;
        if (!isArray)
        {
            WriteTextsAndFiles(writer, value, type, property);
            return;
        }

        writer.WriteStartArray();
        WriteTextsAndFiles(writer, value, TextValueTypes.ItemTypeOf(type), property);
        writer.WriteEndArray();
    }

    private static void WriteTextsAndFiles(
        Utf8JsonWriter writer,
        UntypedValue value,
        JsonTypeInfo? typeOfEach,
        JsonPropertyInfo? property
    )
    {
        foreach (string text in value.Texts)
        {
            TextAsJson.Write(writer, text, typeOfEach, property);
        }

        foreach (PostedFile file in value.Files)
        {
            file.WriteTo(writer);
        }
    }

    /// <summary>Whether a member's name is a list's index, as in <c>id[0]</c>, or empty, as in <c>id[]</c>.</summary>
    private static bool IsIndex(string name) => name.All(char.IsAsciiDigit);

    private static void WriteMembersAsArray(
        Utf8JsonWriter writer,
        OrderedDictionary<string, UntypedValue> itemsByIndex,
        JsonTypeInfo itemType
    )
    {
        // An index only orders the items, so id[999999]=3 gives a list of one item. Sorting by length first puts the
        // indexes in numeric order ("9" before "10") without parsing them.
        IEnumerable<string> indexes = itemsByIndex
            .Keys.OrderBy(index => index.Length)
            .ThenBy(index => index, StringComparer.Ordinal);

        writer.WriteStartArray();
        foreach (string index in indexes)
        {
            UntypedValue item = itemsByIndex[index];
            if (index.Length == 0 && item.Members is null)
            {
                // In id[]=3&id[]=4 the texts share the empty index, and each text is an item of its own.
                WriteTextsAndFiles(writer, item, itemType, property: null);
            }
            else
            {
                Write(writer, item, itemType, property: null);
            }
        }

        writer.WriteEndArray();
    }

    private static void WriteMembersAsObject(
        Utf8JsonWriter writer,
        OrderedDictionary<string, UntypedValue> members,
        JsonTypeInfo? type
    )
    {
        writer.WriteStartObject();
        foreach (var (name, member) in members)
        {
            writer.WritePropertyName(name);
            Write(writer, member, TextValueTypes.MemberTypeOf(type, name), TextValueTypes.FindProperty(type, name));
        }

        writer.WriteEndObject();
    }
}
