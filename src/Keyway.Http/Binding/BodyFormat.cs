using System.Text.Json.Serialization.Metadata;

namespace Keyway.Http;

/// <summary>
/// How a value is written as the body of a request or a response. For example, a string that is declared as
/// <c>text/csv</c> has the kind <see cref="BodyKind.Text"/> and that media type.
/// </summary>
/// <param name="Kind">How the value turns into bytes.</param>
/// <param name="MediaType">The media type as the action declares it. It may be a range, such as <c>image/*</c>.</param>
internal sealed record BodyFormat(BodyKind Kind, string MediaType)
{
    public const string FormType = "application/x-www-form-urlencoded";
    public const string MultipartType = "multipart/form-data";
    public const string BytesType = "application/octet-stream";

    /// <summary>The format of every body for which no media type is declared.</summary>
    public static readonly BodyFormat Json = new(BodyKind.Json, "application/json");

    /// <summary>
    /// The media type to send. A range such as <c>image/*</c> cannot be sent, so a general type takes its place.
    /// </summary>
    public string MediaTypeToSend
    {
        get
        {
            bool isRange = MediaType.Contains('*', StringComparison.Ordinal);
            if (!isRange)
            {
                return MediaType;
            }

            return Kind == BodyKind.Text ? "text/plain" : BytesType;
        }
    }

    public bool IsForm => Kind is BodyKind.Form or BodyKind.Multipart;

    /// <summary>The format of a streamed file, or null if the type is none.</summary>
    public static BodyFormat? OfStreamed(JsonTypeInfo? type, string? mediaType) =>
        StreamedFileJson.IsStreamed(type) ? new(BodyKind.StreamedFile, mediaType ?? BytesType) : null;

    /// <summary>Works out a body's format from its declared media type and the type of its value.</summary>
    /// <param name="action">The action, to name in an error.</param>
    /// <param name="mediaType">The declared media type, or null if there is none.</param>
    /// <param name="type">The type of the value that is the body.</param>
    /// <param name="mayBeForm">Whether forms are allowed. A request may be a form, but a response may not.</param>
    /// <exception cref="InvalidOperationException">The value's type cannot be sent as that media type.</exception>
    public static BodyFormat Of(ActionInfo action, string? mediaType, Type type, bool mayBeForm)
    {
        if (mediaType is null)
        {
            return Json;
        }

        BodyKind kind = mediaType switch
        {
            _ when type == typeof(FileData) => BodyKind.File,
            _ when IsJson(mediaType) => BodyKind.Json,
            _ when type == typeof(string) => BodyKind.Text,
            FormType when mayBeForm => BodyKind.Form,
            MultipartType when mayBeForm => BodyKind.Multipart,
            _ => throw new InvalidOperationException(
                $"{action} declares {mediaType} for {TypeNames.Of(type)}. "
                    + "Such a body is a string, a FileData, a Stream or a StreamedFile."
            ),
        };
        return new BodyFormat(kind, mediaType);
    }

    /// <summary>Whether a media type is some kind of JSON, such as <c>application/problem+json</c>.</summary>
    public static bool IsJson(string? mediaType)
    {
        string bare = BareMediaType(mediaType);
        return bare.EndsWith("/json", StringComparison.Ordinal) || bare.EndsWith("+json", StringComparison.Ordinal);
    }

    /// <summary>
    /// A media type in lower case and without its parameters: <c>Text/CSV; charset=utf-8</c> gives <c>text/csv</c>.
    /// </summary>
    public static string BareMediaType(string? mediaType) => (mediaType ?? "").Split(';')[0].Trim().ToLowerInvariant();
}
