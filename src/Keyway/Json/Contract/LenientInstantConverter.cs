using System.Globalization;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace Keyway;

/// <summary>
/// Converts a time under <see cref="JsonSettings.Lenient"/>. Besides RFC 3339, as in <c>2000-01-01T12:00:00Z</c>, it
/// reads two forms that real APIs send although they promise RFC 3339: Unix seconds, and a space in place of the T.
/// </summary>
internal sealed class LenientInstantConverter : JsonConverter<DateTimeOffset>
{
    // This many seconds reach past the year 5000, so a larger number is in another unit, such as milliseconds.
    private const long UnixSecondsLimit = 100_000_000_000;

    private static readonly string[] FormatsWithSpace =
    [
        "yyyy-MM-dd HH:mm:ss.FFFFFFFK",
        "yyyy-MM-dd HH:mm:ss.FFFFFFF K",
        "yyyy-MM-dd HH:mm:ss.FFFFFFF 'UTC'",
    ];

    public override DateTimeOffset Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
    {
        if (reader.TokenType == JsonTokenType.Number && TryGetUnixSeconds(ref reader, out long seconds))
        {
            return DateTimeOffset.FromUnixTimeSeconds(seconds);
        }

        bool isOtherText = reader.TokenType == JsonTokenType.String && !reader.TryGetDateTimeOffset(out _);
        if (isOtherText && TryParseWithSpace(reader.GetString(), out DateTimeOffset time))
        {
            return time;
        }

        // This reads RFC 3339, and throws the serializer's usual error for anything else.
        return reader.GetDateTimeOffset();
    }

    public override void Write(Utf8JsonWriter writer, DateTimeOffset value, JsonSerializerOptions options) =>
        writer.WriteStringValue(value);

    public override DateTimeOffset ReadAsPropertyName(
        ref Utf8JsonReader reader,
        Type typeToConvert,
        JsonSerializerOptions options
    ) => reader.GetDateTimeOffset();

    public override void WriteAsPropertyName(
        Utf8JsonWriter writer,
        DateTimeOffset value,
        JsonSerializerOptions options
    ) => writer.WritePropertyName(value.ToString("O", CultureInfo.InvariantCulture));

    private static bool TryGetUnixSeconds(ref Utf8JsonReader reader, out long seconds)
    {
        bool isWhole =
            reader.TryGetInt64(out seconds)
            || long.TryParse(
                WholeNumbers.Respell(reader.ValueSpan, typeof(long)),
                CultureInfo.InvariantCulture,
                out seconds
            );
        return isWhole && seconds is >= 0 and < UnixSecondsLimit;
    }

    private static bool TryParseWithSpace(string? text, out DateTimeOffset time)
    {
        CultureInfo culture = CultureInfo.InvariantCulture;
        return DateTimeOffset.TryParseExact(text, FormatsWithSpace, culture, DateTimeStyles.AssumeUniversal, out time);
    }
}
