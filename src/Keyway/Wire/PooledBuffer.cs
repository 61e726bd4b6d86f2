using System.Buffers;
using System.Globalization;
using System.Text.Json;

namespace Keyway;

/// <summary>
/// A byte buffer that grows as needed, and is reused from call to call. Disposing a buffer gives it to the next taker,
/// so dispose it once at most. A buffer that is never disposed is simply collected.
/// </summary>
internal sealed class PooledBuffer : IBufferWriter<byte>, IDisposable
{
    private const int SmallestArray = 512;

    // A disposed buffer keeps an array up to this size. A larger array goes back to the framework's pool.
    private const int LargestKeptArray = 4096;

    // After this many bytes, a sender is believed when it states how many will follow.
    private const int ProofOfLargeInput = 256 * 1024;

    // The length of long.MinValue in decimal digits, with its sign.
    private const int LongestNumber = 20;

    // A JSON writer is costly to make, so each thread keeps its last one, with the contract whose options it has.
    [ThreadStatic]
    private static (JsonContract Contract, Utf8JsonWriter Writer)? t_idleWriter;

    private byte[] _array = [];

    /// <summary>How many bytes have been written.</summary>
    public int Length { get; private set; }

    /// <summary>The bytes that have been written.</summary>
    public Span<byte> Span => _array.AsSpan(0, Length);

    /// <inheritdoc cref="Span"/>
    public Memory<byte> Memory => _array.AsMemory(0, Length);

    /// <summary>Gives an empty buffer.</summary>
    public static PooledBuffer Take() => Pool<PooledBuffer>.Take();

    public void Advance(int count) => Length += count;

    /// <summary>Drops all bytes after the first <paramref name="length"/>.</summary>
    public void Truncate(int length) => Length = length;

    public void Append(ReadOnlySpan<byte> bytes)
    {
        bytes.CopyTo(GetSpan(bytes.Length));
        Length += bytes.Length;
    }

    public void Append(in ReadOnlySequence<byte> bytes)
    {
        int length = (int)bytes.Length;
        bytes.CopyTo(GetSpan(length));
        Length += length;
    }

    /// <summary>Puts bytes in front of those that have been written.</summary>
    public void Prepend(ReadOnlySpan<byte> bytes)
    {
        EnsureRoom(bytes.Length);
        Span.CopyTo(_array.AsSpan(bytes.Length));
        bytes.CopyTo(_array);
        Length += bytes.Length;
    }

    /// <summary>Trades bytes with another buffer, with no copy.</summary>
    public void SwapWith(PooledBuffer other)
    {
        (_array, other._array) = (other._array, _array);
        (Length, other.Length) = (other.Length, Length);
    }

    /// <summary>
    /// Grows at once to the length that a large input states for itself. Growing by doubling would need twice that
    /// memory. A statement alone reserves nothing: a part of the input must have arrived.
    /// </summary>
    /// <param name="statedLength">The length, which has been checked against a limit, or null if none is stated.</param>
    public void MakeRoomForStated(long? statedLength)
    {
        if (Length >= ProofOfLargeInput && statedLength > Length)
        {
            EnsureRoom((int)(statedLength.Value - Length));
        }
    }

    /// <summary>Appends a number in decimal digits.</summary>
    public void Append(long number)
    {
        number.TryFormat(GetSpan(LongestNumber), out int length, provider: CultureInfo.InvariantCulture);
        Length += length;
    }

    /// <summary>Appends one JSON value, on one line. If <paramref name="write"/> throws, nothing is appended.</summary>
    public void AppendJson<TState>(JsonContract contract, TState state, Action<Utf8JsonWriter, TState> write)
    {
        Utf8JsonWriter writer = TakeWriter(contract);
        int start = Length;
        try
        {
            writer.Reset(this);
            write(writer, state);
            writer.Flush();
        }
        catch
        {
            Length = start;
            throw;
        }

        t_idleWriter = (contract, writer);
    }

    public Span<byte> GetSpan(int sizeHint = 0)
    {
        EnsureRoom(sizeHint);
        return _array.AsSpan(Length);
    }

    public Memory<byte> GetMemory(int sizeHint = 0)
    {
        EnsureRoom(sizeHint);
        return _array.AsMemory(Length);
    }

    public void Dispose()
    {
        if (_array.Length > LargestKeptArray)
        {
            ReplaceArray([]);
        }

        Length = 0;
        Pool<PooledBuffer>.Give(this);
    }

    private Utf8JsonWriter TakeWriter(JsonContract contract)
    {
        // The writer is taken out of the thread's field while it is in use. A converter may call AppendJson in the
        // middle of a write, and must then get another writer.
        var idle = t_idleWriter;
        t_idleWriter = null;
        if (idle?.Contract == contract)
        {
            return idle.Value.Writer;
        }

        return new Utf8JsonWriter(this, contract.WriterOptions with { Indented = false });
    }

    private void EnsureRoom(int size)
    {
        int room = _array.Length - Length;

        // IBufferWriter must give room for at least one byte, even if the size asked for is zero.
        if (room >= Math.Max(size, 1))
        {
            return;
        }

        int needed = checked(Length + size);
        int doubled = (int)Math.Clamp(_array.Length * 2L, SmallestArray, Array.MaxLength);
        byte[] larger = ArrayPool<byte>.Shared.Rent(Math.Max(needed, doubled));
        Span.CopyTo(larger);
        ReplaceArray(larger);
    }

    private void ReplaceArray(byte[] array)
    {
        byte[] old = _array;
        _array = array;
        if (old.Length > 0)
        {
            ArrayPool<byte>.Shared.Return(old);
        }
    }
}
