using System.Buffers.Binary;
using System.Net.WebSockets;

namespace Keyway.JsonRpc;

/// <summary>One JSON-RPC message in each WebSocket message.</summary>
internal sealed class WebSocketChannel(WebSocket socket, int maxSize) : MessageChannel
{
    private static readonly TimeSpan CloseTimeout = TimeSpan.FromSeconds(2);

    private readonly TaskCompletionSource _readingEnded = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private bool _isSkipping;

    public override bool CanHalfClose => false;

    public override async ValueTask<Frame?> ReadAsync(CancellationToken cancellationToken)
    {
        var message = PooledBuffer.Take();
        while (true)
        {
            ValueWebSocketReceiveResult part = await socket
                .ReceiveAsync(message.GetMemory(4096), cancellationToken)
                .ConfigureAwait(false);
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
            if (part.EndOfMessage || message.Length > maxSize)
            {
                _isSkipping = !part.EndOfMessage;
                return new Frame(message, IsTooLarge: message.Length > maxSize);
            }
        }
    }

    // Queued messages carry their length, so that they can be sent apart again.
    public override void Append(PooledBuffer frames, ReadOnlySpan<byte> message)
    {
        BinaryPrimitives.WriteInt32LittleEndian(frames.GetSpan(sizeof(int)), message.Length);
        frames.Advance(sizeof(int));
        frames.Append(message);
    }

    public override async ValueTask WriteAsync(ReadOnlyMemory<byte> frames, CancellationToken cancellationToken)
    {
        while (!frames.IsEmpty)
        {
            int end = sizeof(int) + BinaryPrimitives.ReadInt32LittleEndian(frames.Span);
            await socket
                .SendAsync(frames[sizeof(int)..end], WebSocketMessageType.Text, endOfMessage: true, cancellationToken)
                .ConfigureAwait(false);
            frames = frames[end..];
        }
    }

    public override async ValueTask CloseAsync()
    {
        using (socket)
        {
            if (socket.State is WebSocketState.Open or WebSocketState.CloseReceived)
            {
                await socket
                    .CloseOutputAsync(WebSocketCloseStatus.NormalClosure, null, CancellationToken.None)
                    .WaitAsync(CloseTimeout)
                    .ConfigureAwait(false);

                // Dropping the socket before the peer's own close would look to it like a failure.
                await _readingEnded.Task.WaitAsync(CloseTimeout).ConfigureAwait(false);
            }
        }
    }

    public override ValueTask EndReadingAsync()
    {
        _readingEnded.TrySetResult();
        return default;
    }
}
