namespace Keyway;

/// <summary>
/// The part of a log, which is a stream of JSON messages, that <see cref="LogSplitter"/> holds in memory. The buffer
/// grows until the largest allowed message fits with a little to spare, and no further, however long the log is.
/// </summary>
internal sealed class LogBuffer(int maxMessageSize)
{
    // The spare room lets the splitter read past the limit, and so see that a message is too large. The buffer stops
    // growing once it has more than LeastSpare bytes beyond the limit, and never grows to more than MostSpare beyond
    // it.
    private const int LeastSpare = 4096;
    private const int MostSpare = 8192;

    private byte[] _bytes = new byte[64 * 1024];

    /// <summary>How many bytes of the log the buffer holds.</summary>
    public int Length { get; private set; }

    public Memory<byte> FreeSpace => _bytes.AsMemory(Length);

    public byte this[int offset] => _bytes[offset];

    public ReadOnlySpan<byte> From(int offset) => _bytes.AsSpan(offset..Length);

    public ReadOnlyMemory<byte> Between(int start, int end) => _bytes.AsMemory(start..end);

    /// <summary>Takes note of bytes that were written to <see cref="FreeSpace"/>.</summary>
    public void Advance(int count) => Length += count;

    /// <summary>
    /// Drops the first bytes and moves the rest to the front. The buffer grows if the rest fills over half of it.
    /// </summary>
    public void MakeRoom(int bytesToDrop)
    {
        ReadOnlySpan<byte> kept = From(bytesToDrop);
        bool isOverHalfFull = kept.Length * 2L > _bytes.Length;
        bool mayGrow = _bytes.Length <= maxMessageSize + LeastSpare;
        if (isOverHalfFull && mayGrow)
        {
            _bytes = new byte[Math.Min(_bytes.Length * 2L, maxMessageSize + MostSpare)];
            kept.CopyTo(_bytes);
        }
        else if (bytesToDrop > 0)
        {
            kept.CopyTo(_bytes);
        }

        Length = kept.Length;
    }
}
