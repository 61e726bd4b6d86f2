namespace Keyway.Http;

/// <summary>A response whose body has been read to its end, with the facts that its readers ask for.</summary>
internal readonly record struct BufferedResponse(HttpResponseMessage Message, byte[] Body)
{
    public int Status => (int)Message.StatusCode;

    /// <summary>The body's media type without its parameters, or null if the response states none.</summary>
    public string? MediaType => Message.Content.Headers.ContentType?.MediaType;

    /// <summary>Whether the media type is some kind of JSON. The usual type is tried first, for speed.</summary>
    public bool IsJson => MediaType == BodyFormat.Json.MediaType || BodyFormat.IsJson(MediaType);

    public bool IsEmpty => Body.Length == 0;

    /// <summary>The body without a byte order mark, which a JSON reader would refuse.</summary>
    public ReadOnlyMemory<byte> Json => Body.AsMemory(JsonText.MarkLength(Body));
}
