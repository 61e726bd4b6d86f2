using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;

namespace Keyway;

/// <summary>Converts a <see cref="DateTime"/> as the serializer does, but reads all of RFC 3339.</summary>
internal sealed class DateTimeConverter : JsonConverter<DateTime>
{
    private static JsonConverter<DateTime> BuiltIn => JsonMetadataServices.DateTimeConverter;

    public override DateTime Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
    {
        if (reader.TokenType == JsonTokenType.String)
        {
            if (reader.TryGetDateTime(out DateTime time) || TimeText.TryReadDateTime(reader.GetString()!, out time))
            {
                return time;
            }
        }

        // This throws the serializer's usual error.
        return BuiltIn.Read(ref reader, typeToConvert, options);
    }

    public override void Write(Utf8JsonWriter writer, DateTime value, JsonSerializerOptions options) =>
        writer.WriteStringValue(value);

    public override DateTime ReadAsPropertyName(
        ref Utf8JsonReader reader,
        Type typeToConvert,
        JsonSerializerOptions options
    )
    {
        return TimeText.TryReadDateTime(reader.GetString()!, out DateTime time)
            ? time
            : BuiltIn.ReadAsPropertyName(ref reader, typeToConvert, options);
    }

    public override void WriteAsPropertyName(Utf8JsonWriter writer, DateTime value, JsonSerializerOptions options) =>
        BuiltIn.WriteAsPropertyName(writer, value, options);
}
