using System.Text.Json.Serialization;

namespace Keyway;

/// <summary>
/// Bytes that are not JSON, such as an image. Over HTTP they are a whole body or a part of a form, if the action's
/// <see cref="HttpAttribute"/> names such a media type. Elsewhere they travel as an object, with the bytes in Base64.
/// </summary>
/// <param name="Data">The bytes.</param>
/// <param name="MediaType">The type of the bytes, such as <c>image/png</c>; by default the action's.</param>
/// <param name="FileName">The sender's name for the bytes. It is untrusted text, not a path.</param>
public sealed record FileData(
    [property: JsonPropertyName(FileData.DataField)] byte[] Data,
    [property: JsonPropertyName(FileData.MediaTypeField)] string? MediaType = null,
    [property: JsonPropertyName(FileData.FileNameField)] string? FileName = null
)
{
    internal const string DataField = "data";
    internal const string MediaTypeField = "mediaType";
    internal const string FileNameField = "fileName";
}
