using System.Buffers.Text;
using System.Text.Json;

namespace Keyway.JsonRpc;

/// <summary>
/// Looks into the bytes of a JSON value without deserializing it. The value must be well-formed and have no white space
/// around it, so that its first byte tells its kind. Empty bytes stand for a missing value.
/// </summary>
internal static class RawJson
{
    /// <summary>Options for JSON whose depth was checked when it was read or written.</summary>
    public static JsonReaderOptions AnyDepth => new() { MaxDepth = int.MaxValue };

    public static bool IsObject(ReadOnlySpan<byte> json) => json is [(byte)'{', ..];

    public static bool IsArray(ReadOnlySpan<byte> json) => json is [(byte)'[', ..];

    public static bool IsString(ReadOnlySpan<byte> json) => json is [(byte)'"', ..];

    public static bool IsNumber(ReadOnlySpan<byte> json) => json is [(byte)'-' or (>= (byte)'0' and <= (byte)'9'), ..];

    public static bool IsTrue(ReadOnlySpan<byte> json) => json is [(byte)'t', ..];

    public static bool IsMissingOrNull(ReadOnlySpan<byte> json) => json is [] or [(byte)'n', ..];

    /// <summary>Reads a whole number, such as <c>7</c>, <c>7e0</c> or <c>"7"</c>. Null for anything else.</summary>
    public static long? ReadWholeNumber(ReadOnlySpan<byte> json)
    {
        if (IsNumber(json))
        {
            return WholeNumbers.Read(json);
        }

        if (json is not [(byte)'"', .. var text, _] || !Utf8Parser.TryParse(text, out long number, out int length))
        {
            return null;
        }

        ReadOnlySpan<byte> rest = text[length..];
        bool isWhole = rest.IsEmpty || (rest is [(byte)'.', .. var fraction] && !fraction.ContainsAnyExcept((byte)'0'));
        return isWhole ? number : null;
    }

    /// <summary>
    /// Gives the value of an object's member, or empty bytes if the object has no such member. A member whose name is
    /// written with escapes is not found.
    /// </summary>
    public static ReadOnlySpan<byte> FindMember(ReadOnlySpan<byte> json, string name)
    {
        var reader = new Utf8JsonReader(json, AnyDepth);
        reader.Read();
        while (reader.Read() && reader.TokenType == JsonTokenType.PropertyName)
        {
            bool isSought = !reader.ValueIsEscaped && reader.ValueTextEquals(name);
            Range value = ReadNextValue(ref reader);
            if (isSought)
            {
                return json[value];
            }
        }

        return default;
    }

    /// <summary>Gives the place of each item of an array.</summary>
    public static List<Range> FindItems(ReadOnlySpan<byte> array)
    {
        List<Range> items = [];
        var reader = new Utf8JsonReader(array, AnyDepth);
        reader.Read();
        while (reader.Read() && reader.TokenType != JsonTokenType.EndArray)
        {
            items.Add(SkipValue(ref reader));
        }

        return items;
    }

    /// <summary>Gives the item of an array that has exactly one item. Any other array gives empty bytes.</summary>
    public static ReadOnlySpan<byte> FindSoleItem(ReadOnlySpan<byte> array)
    {
        // The reader starts inside the array and stops after the first item. If only blanks stand between that item
        // and the closing bracket, it is the only item. So the rest of a long array is never parsed.
        ReadOnlySpan<byte> afterBracket = array[1..];
        var reader = new Utf8JsonReader(afterBracket, AnyDepth);
        bool isEmpty = JsonText.IsBlank(afterBracket[..^1]);
        if (isEmpty || !reader.Read())
        {
            return default;
        }

        Range first = SkipValue(ref reader);
        bool isSoleItem = JsonText.IsBlank(afterBracket[first.End..^1]);
        return isSoleItem ? afterBracket[first] : default;
    }

    /// <summary>Moves the reader from a member's name to the end of its value, and gives the value's place.</summary>
    public static Range ReadNextValue(ref Utf8JsonReader reader)
    {
        reader.Read();
        return SkipValue(ref reader);
    }

    /// <summary>Moves the reader from the first token of a value to the last, and gives the value's place.</summary>
    public static Range SkipValue(ref Utf8JsonReader reader)
    {
        int start = (int)reader.TokenStartIndex;
        reader.Skip();
        return start..(int)reader.BytesConsumed;
    }
}
