using System.Net.Http.Headers;
using System.Text;
using System.Text.Json;

namespace Keyway.Http;

/// <summary>Writes a body that is not JSON as the JSON of the string or the <see cref="FileData"/> that it stands for.</summary>
internal static class RawBody
{
    public static void Write(
        Utf8JsonWriter writer,
        BodyKind kind,
        ReadOnlySpan<byte> body,
        string? mediaType,
        string? fileName
    )
    {
        if (kind == BodyKind.Text)
        {
            writer.WriteStringValue(Decode(body, mediaType));
            return;
        }

        writer.WriteStartObject();
        writer.WriteBase64String(FileData.DataField, body);
        writer.WriteString(FileData.MediaTypeField, mediaType);
        writer.WriteString(FileData.FileNameField, fileName);
        writer.WriteEndObject();
    }

    /// <exception cref="InvalidDataException">The character set is unknown, or the bytes are not of it.</exception>
    public static string Decode(ReadOnlySpan<byte> body, string? mediaType)
    {
        string charset = (
            MediaTypeHeaderValue.TryParse(mediaType, out MediaTypeHeaderValue? parsed)
                ? parsed.CharSet?.Trim('"')
                : null
        ) ?? "utf-8";
        try
        {
            Encoding encoding = CodePagesEncodingProvider.Instance.GetEncoding(
                charset,
                EncoderFallback.ExceptionFallback,
                DecoderFallback.ExceptionFallback
            ) ?? Encoding.GetEncoding(charset, EncoderFallback.ExceptionFallback, DecoderFallback.ExceptionFallback);
            return encoding.GetString(body);
        }
        catch (Exception exception) when (exception is ArgumentException or NotSupportedException)
        {
            throw new InvalidDataException($"The text is not valid {ErrorText.Tame(charset)}.", exception);
        }
    }
}
