using System.Net.Http.Headers;
using System.Text;

namespace Keyway.Http;

/// <summary>A response whose body has been read to its end, with the facts that its readers ask for.</summary>
internal readonly record struct BufferedResponse(HttpResponseMessage Message, ReadOnlyMemory<byte> Bytes)
{
    public int Status => (int)Message.StatusCode;

    public ReadOnlySpan<byte> Body => Bytes.Span;

    /// <summary>The body's media type without its parameters, or null if the response states none.</summary>
    public string? MediaType => Message.Content.Headers.ContentType?.MediaType;

    /// <summary>Whether the media type is some kind of JSON.</summary>
    public bool IsJson => HasUsualContentType || BodyFormat.IsJson(MediaType);

    public bool IsEmpty => Bytes.IsEmpty;

    /// <summary>The body without a byte order mark, which a JSON reader would refuse.</summary>
    public ReadOnlyMemory<byte> Json => Bytes[JsonText.MarkLength(Body)..];

    // Comparing the header as it came avoids parsing it.
    private bool HasUsualContentType =>
        Message.Content.Headers.NonValidated.TryGetValues("Content-Type", out HeaderStringValues lines)
        && lines.ToString() is "application/json; charset=utf-8" or "application/json";

    /// <summary>The reply as its caller sees it, if it gave no result.</summary>
    public HttpReply ToFailedReply() => new(Message, DecodeLeniently());

    private string DecodeLeniently()
    {
        try
        {
            return NonJsonBody.Decode(Json.Span, Message.Content.Headers.ContentType?.ToString());
        }
        catch (InvalidDataException)
        {
            return Encoding.UTF8.GetString(Body);
        }
    }
}
