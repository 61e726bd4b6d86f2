using System.Globalization;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace Keyway;

/// <summary>Also reads the two forms that real senders give where their documents promise RFC 3339: Unix seconds, and a space for the T.</summary>
internal sealed class LenientInstantConverter : JsonConverter<DateTimeOffset>
{
    private static readonly string[] Spaced =
    [
        "yyyy-MM-dd HH:mm:ss.FFFFFFFK",
        "yyyy-MM-dd HH:mm:ss.FFFFFFF K",
        "yyyy-MM-dd HH:mm:ss.FFFFFFF 'UTC'",
    ];

    public override DateTimeOffset Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
        reader.TokenType switch
        {
            JsonTokenType.Number when reader.TryGetInt64(out long seconds) && seconds is >= 0 and < 100_000_000_000 =>
                DateTimeOffset.FromUnixTimeSeconds(seconds),
            JsonTokenType.String
                when !reader.TryGetDateTimeOffset(out _)
                    && DateTimeOffset.TryParseExact(
                        reader.GetString(),
                        Spaced,
                        CultureInfo.InvariantCulture,
                        DateTimeStyles.AssumeUniversal,
                        out DateTimeOffset spaced
                    ) => spaced,
            _ => reader.GetDateTimeOffset(),
        };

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
}
