using System.Buffers.Binary;
using System.Net.WebSockets;

namespace Keyway.JsonRpc;

/// <summary>A channel on which each WebSocket message holds one JSON-RPC message or one batch.</summary>
internal sealed class WebSocketChannel(WebSocket socket, int maxSize) : MessageChannel
{
    private const int LeastReceiveSize = 4096;
    private const int LengthPrefixSize = sizeof(int);

    private static readonly TimeSpan CloseTimeout = TimeSpan.FromSeconds(2);

    private readonly TaskCompletionSource _readingEnded = new(TaskCreationOptions.RunContinuationsAsynchronously);

    // True while the rest of a message that is too large is being dropped.
    private bool _isSkipping;

    public override bool CanWriteAfterEndOfInput => false;

    public override async ValueTask<ReceivedFrame?> ReadAsync(CancellationToken cancellationToken)
    {
        var message = PooledBuffer.Take();
        while (true)
        {
            Memory<byte> room = message.GetMemory(LeastReceiveSize);
            ValueWebSocketReceiveResult part = await socket.ReceiveAsync(room, cancellationToken).ConfigureAwait(false);
            if (part.MessageType == WebSocketMessageType.Close)
            {
                return null;
            }

            if (_isSkipping)
            {
                _isSkipping = !part.EndOfMessage;
                continue;
            }

            message.Advance(part.Count);
            bool isTooLarge = message.Length > maxSize;
            if (part.EndOfMessage || isTooLarge)
            {
                _isSkipping = !part.EndOfMessage;
                return new ReceivedFrame(message, isTooLarge);
            }
        }
    }

    // Queued messages share one buffer. Each has its length in front, so that WriteAsync can send them one by one.
    public override void AppendFrame(PooledBuffer frames, ReadOnlySpan<byte> message)
    {
        BinaryPrimitives.WriteInt32LittleEndian(frames.GetSpan(LengthPrefixSize), message.Length);
        frames.Advance(LengthPrefixSize);
        frames.Append(message);
    }

    public override async ValueTask WriteAsync(ReadOnlyMemory<byte> frames, CancellationToken cancellationToken)
    {
        while (!frames.IsEmpty)
        {
            int length = BinaryPrimitives.ReadInt32LittleEndian(frames.Span);
            ReadOnlyMemory<byte> message = frames.Slice(LengthPrefixSize, length);
            await socket
                .SendAsync(message, WebSocketMessageType.Text, endOfMessage: true, cancellationToken)
                .ConfigureAwait(false);
            frames = frames[(LengthPrefixSize + length)..];
        }
    }

    public override async ValueTask CloseAsync()
    {
        using (socket)
        {
            if (socket.State is not (WebSocketState.Open or WebSocketState.CloseReceived))
            {
                return;
            }

            await socket
                .CloseOutputAsync(WebSocketCloseStatus.NormalClosure, statusDescription: null, CancellationToken.None)
                .WaitAsync(CloseTimeout)
                .ConfigureAwait(false);

            // If the socket were dropped before the peer's own close message came, the peer would see a failure.
            await _readingEnded.Task.WaitAsync(CloseTimeout).ConfigureAwait(false);
        }
    }

    public override ValueTask EndReadingAsync()
    {
        _readingEnded.TrySetResult();
        return default;
    }
}
