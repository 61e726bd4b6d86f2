namespace Keyway.JsonRpc;

/// <summary>
/// Carries frames over a stream, a pipe or a WebSocket. A frame is the bytes of one message or one batch. A channel
/// knows where frames begin and end, and nothing of the JSON in them. One task may read while another writes.
/// </summary>
internal abstract class MessageChannel
{
    /// <summary>
    /// How many bytes are kept from the start of a frame that is too large. They are usually enough to find the
    /// message's id.
    /// </summary>
    protected const int KeptStartSize = 256;

    /// <summary>Whether the peer can still get answers after it has stopped sending.</summary>
    public virtual bool CanWriteAfterEndOfInput => true;

    /// <summary>Whether more bytes came with the last frame, so that the next read may not have to wait.</summary>
    public bool HasBufferedBytes { get; protected set; }

    /// <summary>Gives the next frame, or null if the input has ended between frames.</summary>
    public abstract ValueTask<ReceivedFrame?> ReadAsync(CancellationToken cancellationToken);

    /// <summary>Appends a message to a buffer, in the form that <see cref="WriteAsync"/> takes.</summary>
    public abstract void AppendFrame(PooledBuffer frames, ReadOnlySpan<byte> message);

    /// <summary>Sends the frames that <see cref="AppendFrame"/> has put together.</summary>
    public abstract ValueTask WriteAsync(ReadOnlyMemory<byte> frames, CancellationToken cancellationToken);

    /// <summary>Tells the peer that nothing more will come, and frees what the channel owns.</summary>
    public abstract ValueTask CloseAsync();

    /// <summary>Tells the channel that there will be no more reads. The reading task calls this last.</summary>
    public virtual ValueTask EndReadingAsync() => default;
}
