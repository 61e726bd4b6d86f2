using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;

namespace Keyway;

/// <summary>
/// Finds the number in a string such as <c>"7"</c>. The serializer reads such a string where its number handling allows
/// that, but it forgets the handling within an <see cref="Optional{T}"/> or a union, and never applies it to an enum.
/// </summary>
internal static class QuotedNumbers
{
    public static bool AreRead(JsonNumberHandling? handling) =>
        handling?.HasFlag(JsonNumberHandling.AllowReadingFromString) == true;

    /// <summary>Whether a property, its type or the options allow a number in quotes.</summary>
    public static bool AreRead(JsonPropertyInfo property, JsonTypeInfo owner) =>
        AreRead(property.NumberHandling ?? owner.NumberHandling ?? owner.Options.NumberHandling);

    /// <summary>Whether a value is a number in quotes, or a list of such, that a property reads.</summary>
    public static bool Fit(JsonElement json, JsonPropertyInfo property)
    {
        JsonSerializerOptions options = property.Options;
        return json.ValueKind is JsonValueKind.String or JsonValueKind.Array
            && property.CustomConverter is null
            && JsonContract.Of(options)?.Find(property.DeclaringType) is { } owner
            && AreRead(property, owner)
            && Fit(json, InnerValue.InfoOf(property.PropertyType, options));
    }

    /// <summary>Whether a value is a number in quotes, or a list of such, that a type would read if allowed to.</summary>
    public static bool Fit(JsonElement json, JsonTypeInfo type)
    {
        if (json.ValueKind != JsonValueKind.Array || type.Kind != JsonTypeInfoKind.Enumerable)
        {
            return Unquote(json, type.Type) is not null
                && Converters.IsBuiltIn(type)
                && JsonContract.Of(type.Options) is not null;
        }

        JsonTypeInfo itemType = InnerValue.InfoOf(type.ElementType!, type.Options);
        return json.GetArrayLength() > 0 && json.EnumerateArray().All(item => Fit(item, itemType));
    }

    /// <summary>Whether a text may be a number, by its first character.</summary>
    public static bool MayBeNumber(ReadOnlySpan<byte> text) =>
        text is [(>= (byte)'0' and <= (byte)'9') or (byte)'-', ..];

    /// <summary>
    /// Gives the JSON number that a string holds. It gives null if the value is no such string, or the type is no
    /// number. As for the serializer, an integer in a string has only digits.
    /// </summary>
    public static string? Unquote(JsonElement json, Type type)
    {
        // The type codes from SByte to Decimal are those of the number types. An enum has the code of its base type.
        TypeCode code = Type.GetTypeCode(type);
        if (json.ValueKind != JsonValueKind.String || code is < TypeCode.SByte or > TypeCode.Decimal)
        {
            return null;
        }

        string text = json.GetString()!;
        byte[] number = Encoding.UTF8.GetBytes(text);
        if (!IsJsonNumber(number))
        {
            return null;
        }

        bool isInteger = code <= TypeCode.UInt64;
        return isInteger && WholeNumbers.NeedsRespelling(number) ? null : text;
    }

    private static bool IsJsonNumber(ReadOnlySpan<byte> text)
    {
        if (!MayBeNumber(text))
        {
            return false;
        }

        try
        {
            var reader = new Utf8JsonReader(text);
            return reader.Read() && reader.BytesConsumed == text.Length;
        }
        catch (JsonException)
        {
            return false;
        }
    }
}
