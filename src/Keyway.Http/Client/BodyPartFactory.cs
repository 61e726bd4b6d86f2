using System.Net.Http.Headers;
using System.Text.Json;

namespace Keyway.Http;

/// <summary>
/// Makes an <see cref="HttpContent"/> from bytes or from a file, to be a request's whole body or one part of a
/// multipart form. It also makes the error for a body that cannot be sent.
/// </summary>
internal sealed class BodyPartFactory(ActionInfo action, HttpBinding binding)
{
    public static ByteArrayContent FromBytes(byte[] bytes, string mediaType) =>
        new(bytes) { Headers = { ContentType = MediaTypeHeaderValue.Parse(mediaType) } };

    /// <param name="file">The JSON of a <see cref="FileData"/>.</param>
    /// <param name="defaultType">The media type to send if the file names none.</param>
    /// <param name="field">The form's field that holds the file, or empty if the file is the whole body.</param>
    public ByteArrayContent FromFile(JsonElement file, string defaultType, string field)
    {
        string mediaType = MediaTypeOf(file.StringProperty(FileData.MediaTypeField), defaultType, field);
        return FromBytes(file.GetProperty(FileData.DataField).GetBytesFromBase64(), mediaType);
    }

    public HttpContent FromStream(StreamedFile file, string defaultType, string field)
    {
        string mediaType = MediaTypeOf(file.MediaType, defaultType, field);
        return new UploadContent(file.Stream) { Headers = { ContentType = MediaTypeHeaderValue.Parse(mediaType) } };
    }

    private string MediaTypeOf(string? ownType, string defaultType, string field)
    {
        if (ownType is not null && !MediaTypeHeaderValue.TryParse(ownType, out _))
        {
            throw Refuse(field, "The file's MediaType is no media type.");
        }

        return ownType ?? defaultType;
    }

    /// <summary>The error for a field of the body. An empty <paramref name="field"/> means the whole body.</summary>
    public InvalidContentException Refuse(string field, string reason)
    {
        // An error's path starts at the content, so the name of an [InBody] property goes first: "upload.photo". Either
        // name may be empty, and then the dot is trimmed.
        string path = $"{binding.BodyProperty?.Field}.{field}".Trim('.');
        return new InvalidContentException(action, [new(path, [reason])]);
    }
}
