using System.Text;

namespace Keyway.Tests;

/// <summary>A prefix and then a piece, over and over, held nowhere.</summary>
internal sealed class RepeatingStream(string prefix, string piece, long length) : MemoryStream
{
    private readonly byte[] _prefix = Encoding.UTF8.GetBytes(prefix);
    private readonly byte[] _piece = Encoding.UTF8.GetBytes(piece);

    public override long Position { get; set; }

    public override ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancellationToken = default)
    {
        Span<byte> target = buffer.Span[..(int)Math.Min(buffer.Length, length - Position)];
        foreach (ref byte b in target)
        {
            b = Position < _prefix.Length ? _prefix[Position] : _piece[(Position - _prefix.Length) % _piece.Length];
            Position++;
        }

        return new(target.Length);
    }
}

/// <summary>Gives its bytes a few at a time.</summary>
internal sealed class TricklingStream(byte[] bytes, int most) : MemoryStream(bytes)
{
    public override ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancellationToken = default) =>
        base.ReadAsync(buffer[..Math.Min(buffer.Length, most)], cancellationToken);
}
