using System.Buffers;
using System.Text.Json;

namespace Keyway;

/// <summary>Growing bytes. Disposing one gives it to the next taker, so do that once at most; one that is never disposed is simply collected.</summary>
internal sealed class PooledBuffer : IBufferWriter<byte>, IDisposable
{
    private const int LargestKept = 4096;

    [ThreadStatic]
    private static (JsonContract Contract, Utf8JsonWriter Writer)? t_idle;

    private byte[] _array = [];

    public int Length { get; private set; }

    public Span<byte> Span => _array.AsSpan(0, Length);

    public Memory<byte> Memory => _array.AsMemory(0, Length);

    public static PooledBuffer Take() => Pool<PooledBuffer>.Take();

    public void Advance(int count) => Length += count;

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

    public void Append(long number)
    {
        number.TryFormat(GetSpan(20), out int length, provider: System.Globalization.CultureInfo.InvariantCulture);
        Length += length;
    }

    /// <summary>Appends one JSON value, on one line. If <paramref name="write"/> throws, nothing is appended.</summary>
    public void AppendJson<TState>(JsonContract contract, TState state, Action<Utf8JsonWriter, TState> write)
    {
        Utf8JsonWriter writer =
            t_idle is { } idle && idle.Contract == contract
                ? idle.Writer
                : new(this, contract.WriterOptions with { Indented = false });
        t_idle = null;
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

        t_idle = (contract, writer);
    }

    public Span<byte> GetSpan(int sizeHint = 0) => Reserve(sizeHint).AsSpan(Length);

    public Memory<byte> GetMemory(int sizeHint = 0) => Reserve(sizeHint).AsMemory(Length);

    public void Dispose()
    {
        if (_array.Length > LargestKept)
        {
            Replace([]);
        }

        Length = 0;
        Pool<PooledBuffer>.Give(this);
    }

    private byte[] Reserve(int size)
    {
        if (_array.Length - Length < Math.Max(size, 1))
        {
            byte[] larger = ArrayPool<byte>.Shared.Rent(
                Math.Max(checked(Length + size), (int)Math.Clamp(_array.Length * 2L, 512, Array.MaxLength))
            );
            Span.CopyTo(larger);
            Replace(larger);
        }

        return _array;
    }

    private void Replace(byte[] array)
    {
        (array, _array) = (_array, array);
        if (array.Length > 0)
        {
            ArrayPool<byte>.Shared.Return(array);
        }
    }
}
