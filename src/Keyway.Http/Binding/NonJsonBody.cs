using System.Net.Http.Headers;
using System.Text;
using System.Text.Json;

namespace Keyway.Http;

/// <summary>
/// Turns a received text or file into JSON, so that the serializer can read it like any other content or result. The
/// server uses this class for requests, and the client for responses.
/// </summary>
internal static class NonJsonBody
{
    /// <summary>
    /// Writes a body of the kind <see cref="BodyKind.Text"/> as a JSON string, and any other body as the JSON of a
    /// <see cref="FileData"/>.
    /// </summary>
    public static void WriteAsJson(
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

    /// <summary>Decodes a text in the character set that its media type names, or else in UTF-8.</summary>
    /// <exception cref="InvalidDataException">The character set is unknown, or the bytes do not fit it.</exception>
    public static string Decode(ReadOnlySpan<byte> body, string? mediaType)
    {
        string charset = CharsetOf(mediaType) ?? "utf-8";
        try
        {
            return StrictEncoding(charset).GetString(body);
        }
        catch (Exception exception) when (exception is ArgumentException or NotSupportedException)
        {
            throw new InvalidDataException($"The text is not valid {ErrorText.Tame(charset)}.", exception);
        }
    }

    private static string? CharsetOf(string? mediaType) =>
        MediaTypeHeaderValue.TryParse(mediaType, out MediaTypeHeaderValue? parsed) ? parsed.CharSet?.Trim('"') : null;

    /// <summary>Finds an encoding that throws on invalid bytes, where the usual ones would replace them.</summary>
    private static Encoding StrictEncoding(string charset)
    {
        EncoderFallback encoderFallback = EncoderFallback.ExceptionFallback;
        DecoderFallback decoderFallback = DecoderFallback.ExceptionFallback;

        // Code pages such as windows-1252 have a provider of their own, which does not know the built-in encodings.
        Encoding? codePage = CodePagesEncodingProvider.Instance.GetEncoding(charset, encoderFallback, decoderFallback);
        return codePage ?? Encoding.GetEncoding(charset, encoderFallback, decoderFallback);
    }
}
