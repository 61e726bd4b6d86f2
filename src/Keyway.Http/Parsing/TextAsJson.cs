using System.Text.Json;
using System.Text.Json.Serialization.Metadata;
using System.Text.RegularExpressions;

namespace Keyway.Http;

/// <summary>
/// Writes one text from a URL, a header or a form as the JSON that its target type expects. For example, the text 7
/// becomes <c>7</c> for an int, but <c>"7"</c> for a string. A text that fits nothing else is written as a string.
/// </summary>
internal static partial class TextAsJson
{
    /// <summary>Writes one JSON value.</summary>
    /// <param name="writer">Gets the JSON.</param>
    /// <param name="text">The text from the request.</param>
    /// <param name="type">The type that the text is for, or null if that is unknown.</param>
    /// <param name="property">The property that the text is for, if any. It may have a converter of its own.</param>
    public static void Write(Utf8JsonWriter writer, string text, JsonTypeInfo? type, JsonPropertyInfo? property)
    {
        string? literal = AsBooleanOrNumber(text) ?? AsEnumNumber(text, type, property);
        if (literal is not null && TextValueTypes.CasesOf(type).Any(candidate => Accepts(candidate, literal)))
        {
            writer.WriteRawValue(literal, skipInputValidation: true);
        }
        else if (IsJsonForObjectOrList(text, type))
        {
            writer.WriteRawValue(text);
        }
        else
        {
            writer.WriteStringValue(text);
        }
    }

    /// <summary>Whether a text is a number as JSON spells it.</summary>
    public static bool IsNumber(string text) => JsonNumber().IsMatch(text);

    // The type codes from SByte to Decimal are exactly those of the number types, and of enums.
    public static bool IsNumberType(Type type) => Type.GetTypeCode(type) is >= TypeCode.SByte and <= TypeCode.Decimal;

    /// <summary>Gives the JSON literal that a text spells, or null if the text is no boolean and no number.</summary>
    private static string? AsBooleanOrNumber(string text)
    {
        if (bool.TryParse(text, out bool flag))
        {
            return flag ? "true" : "false";
        }

        return IsNumber(text) ? text : null;
    }

    /// <summary>
    /// A URL may name an enum's member, as in <c>color=Red</c>, even if that enum is a number in JSON. This method
    /// gives the member's number, or null if the text is no such name.
    /// </summary>
    private static string? AsEnumNumber(string text, JsonTypeInfo? type, JsonPropertyInfo? property)
    {
        if (type is null || !type.Type.IsValueType)
        {
            return null;
        }

        // A property may name its own converter with [JsonConverter]. Unless that converter reads numbers, it gets the
        // member's name as it came.
        bool expectsNumber = Converters.NamedBy(property) is NamedConverter.None or NamedConverter.EnumNumbers;
        if (!expectsNumber)
        {
            return null;
        }

        // The enum may be wrapped in Nullable<T> or Optional<T>.
        JsonTypeInfo innerType = InnerValue.InfoOf(type.Type, type.Options);
        return EnumInfo.Of(innerType)?.NumberOf(text);
    }

    /// <summary>Whether a type reads a JSON boolean or number without quotes.</summary>
    private static bool Accepts(JsonTypeInfo type, string literal)
    {
        TypeCode code = Type.GetTypeCode(type.Type);
        bool isWideInteger =
            (type.Type == typeof(Int128) || type.Type == typeof(UInt128)) && Converters.IsBuiltIn(type);
        if (code == TypeCode.Object && !isWideInteger)
        {
            return ConverterAccepts(type, literal);
        }

        bool takesNumbers = isWideInteger || IsNumberType(type.Type);
        return literal is "true" or "false" ? code == TypeCode.Boolean : takesNumbers;
    }

    /// <summary>
    /// For a type that is not primitive, only its converter knows whether it wants 7 or "7". So this method tries to
    /// deserialize the literal.
    /// </summary>
    private static bool ConverterAccepts(JsonTypeInfo type, string literal)
    {
        // An open enum, which also accepts values that it does not list, is always a string in JSON, so there is no
        // need to try.
        if (type.Converter is IOpenEnumConverter)
        {
            return false;
        }

        try
        {
            return JsonSerializer.Deserialize(literal, type) is not null;
        }
        catch (Exception exception) when (exception is not OutOfMemoryException)
        {
            return false;
        }
    }

    private static bool IsJsonForObjectOrList(string text, JsonTypeInfo? type)
    {
        bool looksLikeJson = text.StartsWith('{') || text.StartsWith('[');
        return looksLikeJson && (TextValueTypes.IsObject(type) || TextValueTypes.IsList(type));
    }

    // JSON's grammar for a number. It is stricter than .NET's parsers: "+7", "07" and ".5" do not match.
    [GeneratedRegex(@"^-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][-+]?[0-9]+)?\z")]
    private static partial Regex JsonNumber();
}
