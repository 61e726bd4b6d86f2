using System.Net;

namespace Keyway.Http;

/// <summary>
/// Sends a stream as a request's body or as a part of a form. Unlike <see cref="StreamContent"/>, it leaves the stream
/// open, because the stream is the caller's.
/// </summary>
internal sealed class UploadContent(Stream stream) : HttpContent
{
    private readonly long? _start = stream.CanSeek ? stream.Position : null;
    private bool _hasBeenSent;

    protected override Task SerializeToStreamAsync(Stream stream, TransportContext? context) =>
        SerializeToStreamAsync(stream, context, CancellationToken.None);

    protected override Task SerializeToStreamAsync(
        Stream stream,
        TransportContext? context,
        CancellationToken cancellationToken
    ) => Rewind().CopyToAsync(stream, cancellationToken);

    protected override bool TryComputeLength(out long length)
    {
        length = _start is { } start ? Math.Max(0, stream.Length - start) : 0;
        return _start is not null;
    }

    // A redirect or a retry sends the content again. Sending only what is left would store a cut file.
    private Stream Rewind()
    {
        if (_start is { } start)
        {
            stream.Position = start;
        }
        else if (_hasBeenSent)
        {
            throw new InvalidOperationException("The upload cannot be sent again, because its stream cannot seek.");
        }

        _hasBeenSent = true;
        return stream;
    }
}
