using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;

namespace Keyway;

/// <summary>
/// Converts a <see cref="DateTimeOffset"/> as the serializer does, but reads all of RFC 3339, and takes a time with no
/// offset to be in UTC. So a text is the same instant on every machine.
/// </summary>
internal class InstantConverter : JsonConverter<DateTimeOffset>
{
    private static JsonConverter<DateTimeOffset> BuiltIn => JsonMetadataServices.DateTimeOffsetConverter;

    public override DateTimeOffset Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
    {
        // The built-in converter throws the serializer's usual error.
        return TryRead(ref reader, out DateTimeOffset instant)
            ? instant
            : BuiltIn.Read(ref reader, typeToConvert, options);
    }

    public override void Write(Utf8JsonWriter writer, DateTimeOffset value, JsonSerializerOptions options) =>
        writer.WriteStringValue(value);

    public override DateTimeOffset ReadAsPropertyName(
        ref Utf8JsonReader reader,
        Type typeToConvert,
        JsonSerializerOptions options
    )
    {
        return TimeText.TryReadInstant(reader.GetString()!, out DateTimeOffset instant)
            ? instant
            : BuiltIn.ReadAsPropertyName(ref reader, typeToConvert, options);
    }

    public override void WriteAsPropertyName(
        Utf8JsonWriter writer,
        DateTimeOffset value,
        JsonSerializerOptions options
    ) => BuiltIn.WriteAsPropertyName(writer, value, options);

    protected static bool TryRead(ref Utf8JsonReader reader, out DateTimeOffset instant)
    {
        instant = default;
        if (reader.TokenType != JsonTokenType.String)
        {
            return false;
        }

        // The usual form is read with no allocation.
        bool hasOffset = !reader.HasValueSequence && TimeText.HasOffset(reader.ValueSpan);
        return (hasOffset && reader.TryGetDateTimeOffset(out instant))
            || TimeText.TryReadInstant(reader.GetString()!, out instant);
    }
}
