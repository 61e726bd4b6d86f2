namespace Keyway.Http;

/// <summary>Limits the size of one server-sent event, which the framework's parser does not.</summary>
internal sealed class MeteredStream(Stream inner, int limit) : Stream
{
    private long _sinceReset;

    public override bool CanRead => true;

    public override bool CanSeek => false;

    public override bool CanWrite => false;

    public override long Length => throw new NotSupportedException();

    public override long Position
    {
        get => throw new NotSupportedException();
        set => throw new NotSupportedException();
    }

    public void Reset() => _sinceReset = 0;

    // The parser asks for more only while an event is incomplete.
    public override async ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancellationToken = default)
    {
        if (_sinceReset > limit)
        {
            throw new HttpRequestException(HttpRequestError.ConfigurationLimitExceeded);
        }

        int count = await inner.ReadAsync(buffer, cancellationToken).ConfigureAwait(false);
        _sinceReset += count;
        return count;
    }

    public override int Read(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    public override void Flush() => throw new NotSupportedException();

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();
}
