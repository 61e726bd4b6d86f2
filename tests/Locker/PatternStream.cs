namespace Keyway.Testing;

/// <summary>A stream of any length that needs no memory and cannot seek. Each byte follows from its position.</summary>
public sealed class PatternStream(long length) : Stream
{
    // The period is a prime, so a lost or a repeated block of the usual sizes shifts the pattern.
    private const int Period = 251;
    private const int LongestRead = 64 * 1024;

    private static readonly byte[] Pattern =
    [
        .. Enumerable.Range(0, LongestRead + Period).Select(i => (byte)(i % Period)),
    ];

    private long _position;

    public override bool CanRead => true;

    public override bool CanSeek => false;

    public override bool CanWrite => false;

    public override long Length => throw new NotSupportedException();

    public override long Position
    {
        get => _position;
        set => throw new NotSupportedException();
    }

    /// <summary>Reads a stream to its end and gives its length.</summary>
    /// <exception cref="InvalidDataException">The stream does not hold the pattern.</exception>
    public static async Task<long> CountMatchingAsync(Stream stream)
    {
        byte[] block = new byte[LongestRead];
        long position = 0;
        while (await stream.ReadAsync(block) is > 0 and int count)
        {
            if (!block.AsSpan(0, count).SequenceEqual(PatternAt(position, count)))
            {
                throw new InvalidDataException($"The bytes after position {position} are wrong.");
            }

            position += count;
        }

        return position;
    }

    public override int Read(Span<byte> buffer)
    {
        int count = (int)Math.Min(Math.Min(buffer.Length, LongestRead), length - _position);
        PatternAt(_position, count).CopyTo(buffer);
        _position += count;
        return count;
    }

    public override int Read(byte[] buffer, int offset, int count) => Read(buffer.AsSpan(offset, count));

    public override ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancellationToken = default) =>
        new(Read(buffer.Span));

    public override void Flush() { }

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    private static ReadOnlySpan<byte> PatternAt(long position, int count) =>
        Pattern.AsSpan((int)(position % Period), count);
}
