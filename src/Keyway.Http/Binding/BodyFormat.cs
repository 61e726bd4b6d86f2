namespace Keyway.Http;

internal enum BodyKind
{
    Json,
    Form,
    Multipart,
    Text,
    File,
}

/// <summary>How a value is a body.</summary>
internal sealed record BodyFormat(BodyKind Kind, string MediaType)
{
    public const string FormType = "application/x-www-form-urlencoded";
    public const string MultipartType = "multipart/form-data";
    public const string BytesType = "application/octet-stream";

    public static readonly BodyFormat Json = new(BodyKind.Json, "application/json");

    /// <summary>The media type to send, where the declared one is a range.</summary>
    public string ConcreteType =>
        !MediaType.Contains('*', StringComparison.Ordinal) ? MediaType
        : Kind == BodyKind.Text ? "text/plain"
        : BytesType;

    public static BodyFormat Of(ActionInfo action, string? mediaType, Type type, bool mayBeForm) =>
        mediaType switch
        {
            null => Json,
            _ when type == typeof(FileData) => new(BodyKind.File, mediaType),
            _ when IsJson(mediaType) => new(BodyKind.Json, mediaType),
            _ when type == typeof(string) => new(BodyKind.Text, mediaType),
            FormType when mayBeForm => new(BodyKind.Form, mediaType),
            MultipartType when mayBeForm => new(BodyKind.Multipart, mediaType),
            _ => throw new InvalidOperationException(
                $"{action} declares {mediaType} for {TypeNames.Of(type)}. Such a body is a string or a FileData."
            ),
        };

    public static bool IsJson(string? mediaType) =>
        Bare(mediaType) is var bare
        && (bare.EndsWith("/json", StringComparison.Ordinal) || bare.EndsWith("+json", StringComparison.Ordinal));

    /// <summary>A media type in lower case, with no parameters.</summary>
    public static string Bare(string? mediaType) => (mediaType ?? "").Split(';')[0].Trim().ToLowerInvariant();
}
