namespace Keyway.JsonRpc;

/// <summary>One received message, whose buffer the receiver now owns.</summary>
/// <param name="Bytes">The message; for one that is too large, only its start.</param>
/// <param name="IsTooLarge">Whether the message is past the limit, and its rest will be skipped.</param>
internal readonly record struct Frame(PooledBuffer Bytes, bool IsTooLarge = false);

/// <summary>The framing is broken, so that no later message can be found.</summary>
internal sealed class FramingException(string message) : Exception(message);

/// <summary>Carries whole messages. One task reads and one writes.</summary>
internal abstract class MessageChannel
{
    /// <summary>Enough of a message that is too large to tell, usually, whose it is.</summary>
    protected const int StartSize = 256;

    /// <summary>Whether the peer can still get answers after it has stopped sending.</summary>
    public virtual bool CanHalfClose => true;

    /// <summary>Whether more bytes came with the last message.</summary>
    public bool HasMore { get; protected set; }

    /// <summary>The next message, or null at a clean end.</summary>
    public abstract ValueTask<Frame?> ReadAsync(CancellationToken cancellationToken);

    /// <summary>Appends a message in the form that <see cref="WriteAsync"/> takes.</summary>
    public abstract void Append(PooledBuffer frames, ReadOnlySpan<byte> message);

    public abstract ValueTask WriteAsync(ReadOnlyMemory<byte> frames, CancellationToken cancellationToken);

    /// <summary>Tells the peer that nothing more will come, and frees what the channel owns.</summary>
    public abstract ValueTask CloseAsync();

    /// <summary>Called by the reading task as its last act.</summary>
    public virtual ValueTask EndReadingAsync() => default;
}
