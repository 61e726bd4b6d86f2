using System.Globalization;
using System.Text.Json;

namespace Keyway;

/// <summary>What a field of a JSON object says about one case of a union.</summary>
internal enum TagMatch
{
    /// <summary>The case has no such tag, the JSON lacks the field, or the two cannot be compared.</summary>
    Undecided,
    Fits,
    RulesOut,
}

/// <summary>Compares a JSON value with the constants that an attribute lists, and writes such a constant.</summary>
internal static class TagValues
{
    public static TagMatch Match(IReadOnlyList<object?> allowed, JsonElement json)
    {
        // Whether null is allowed is a matter of the field's type.
        if (json.ValueKind == JsonValueKind.Null)
        {
            return TagMatch.Undecided;
        }

        TagMatch result = TagMatch.RulesOut;
        for (int i = 0; i < allowed.Count; i++)
        {
            TagMatch match = MatchOne(allowed[i], json);
            if (match == TagMatch.Fits)
            {
                return match;
            }

            if (match == TagMatch.Undecided)
            {
                result = match;
            }
        }

        return result;
    }

    public static void Write(Utf8JsonWriter writer, object value)
    {
        switch (value)
        {
            case bool flag:
                writer.WriteBooleanValue(flag);
                break;
            case string or char:
                writer.WriteStringValue(value.ToString());
                break;
            case double or float:
                writer.WriteNumberValue(Convert.ToDouble(value, CultureInfo.InvariantCulture));
                break;
            default:
                writer.WriteNumberValue(ToDecimal(value));
                break;
        }
    }

    private static TagMatch MatchOne(object? allowed, JsonElement json) =>
        allowed switch
        {
            null => TagMatch.RulesOut,
            string text => FitsIf(json.ValueKind == JsonValueKind.String && json.ValueEquals(text)),
            bool flag => FitsIf(json.ValueKind == (flag ? JsonValueKind.True : JsonValueKind.False)),

            // Only the enum's converter knows which names it reads.
            Enum when json.ValueKind == JsonValueKind.String => TagMatch.Undecided,
            Enum or sbyte or byte or short or ushort or int or uint or long or ulong => MatchInteger(allowed, json),
            double number => FitsIf(IsNumber(json) && json.TryGetDouble(out double found) && found == number),
            float number => FitsIf(IsNumber(json) && json.TryGetSingle(out float found) && found == number),
            _ => TagMatch.Undecided,
        };

    private static TagMatch MatchInteger(object allowed, JsonElement json)
    {
        decimal number = ToDecimal(allowed);
        if (json.ValueKind != JsonValueKind.String)
        {
            return FitsIf(IsNumber(json) && json.TryGetDecimal(out decimal found) && found == number);
        }

        // Some settings read a number in a string.
        bool spellsTheNumber = json.ValueEquals(number.ToString(CultureInfo.InvariantCulture));
        return spellsTheNumber ? TagMatch.Undecided : TagMatch.RulesOut;
    }

    private static decimal ToDecimal(object integer) => Convert.ToDecimal(integer, CultureInfo.InvariantCulture);

    private static bool IsNumber(JsonElement json) => json.ValueKind == JsonValueKind.Number;

    private static TagMatch FitsIf(bool isEqual) => isEqual ? TagMatch.Fits : TagMatch.RulesOut;
}
