namespace Keyway.JsonRpc;

/// <summary>The bytes of one message or one batch, as a <see cref="MessageChannel"/> cut them from its input.</summary>
/// <param name="Bytes">The JSON, not yet parsed. Whoever gets the frame owns this buffer.</param>
/// <param name="IsTooLarge">
/// Whether the frame is past the size limit. Then the buffer may hold only its start, and the channel skips the rest.
/// </param>
internal readonly record struct ReceivedFrame(PooledBuffer Bytes, bool IsTooLarge = false);
