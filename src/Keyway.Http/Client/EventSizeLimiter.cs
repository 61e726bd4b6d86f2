namespace Keyway.Http;

/// <summary>
/// Limits the size of one server-sent event, because the framework's parser has no such limit. This stream stands
/// between a response's body and that parser, and counts the bytes that the parser has read since the last event.
/// </summary>
internal sealed class EventSizeLimiter(Stream inner, int limit) : Stream
{
    private long _bytesOfEvent;

    public override bool CanRead => true;

    public override bool CanSeek => false;

    public override bool CanWrite => false;

    public override long Length => throw new NotSupportedException();

    public override long Position
    {
        get => throw new NotSupportedException();
        set => throw new NotSupportedException();
    }

    /// <summary>Starts the count again. Call this method whenever the parser has given a complete event.</summary>
    public void StartNextEvent() => _bytesOfEvent = 0;

    public override async ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancellationToken = default)
    {
        // The parser asks for more bytes only while an event is incomplete, so the count belongs to that one event.
        if (_bytesOfEvent > limit)
        {
            // HttpClient throws the same error for a whole body that is too large.
            throw new HttpRequestException(HttpRequestError.ConfigurationLimitExceeded);
        }

        int count = await inner.ReadAsync(buffer, cancellationToken).ConfigureAwait(false);
        _bytesOfEvent += count;
        return count;
    }

    public override int Read(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    public override void Flush() => throw new NotSupportedException();

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();
}
