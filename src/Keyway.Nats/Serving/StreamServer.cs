using NATS.Client.Core;

namespace Keyway.Nats;

/// <summary>
/// Looks after the streams that a worker's handlers have opened. It limits their number, lets a
/// <see cref="PullResponder"/> send the items of each, and cleans up however a stream ends.
/// </summary>
internal sealed class StreamServer(WorkerContext worker)
{
    private readonly ReplySender _replies = new(worker.Connection, worker.Logger);
    private int _openStreams;

    /// <summary>Serves a stream until it ends, and then disposes it. It never throws.</summary>
    /// <param name="stream">The handler's stream.</param>
    /// <param name="replyTo">Where the caller waits. If it is null, nobody reads and the stream is only closed.</param>
    /// <param name="cancellation">The source of the handler's token.</param>
    public async ValueTask ServeAsync(ServedStream stream, string? replyTo, CancellationTokenSource cancellation)
    {
        // A stream may never end. So the call's timeout is switched off, and a shutdown cancels the stream instead of
        // waiting for its end.
        cancellation.CancelAfter(Timeout.InfiniteTimeSpan);
        using CancellationTokenRegistration cancelOnShutdown = worker.Work.Stopping.Register(() =>
            _ = cancellation.CancelAsync()
        );

        // The payload of the replies that carry no item. Sending an error writes that error into this buffer, here or
        // in the responder. But an error ends the stream, so every earlier reply finds the buffer empty.
        using var emptyPayload = PooledBuffer.Take();
        var items = new StreamItemReader(stream);
        bool isOverLimit = Interlocked.Increment(ref _openStreams) > worker.Options.MaxOpenStreams;
        try
        {
            if (replyTo is not null && isOverLimit)
            {
                await _replies.SendAsync(replyTo, emptyPayload, WorkerErrors.TooManyStreams).ConfigureAwait(false);
            }
            else if (replyTo is not null)
            {
                var responder = new PullResponder(worker, _replies, items, emptyPayload);
                await responder.RunAsync(replyTo, cancellation.Token).ConfigureAwait(false);
            }
        }
        catch (Exception exception) when (IsCallerOrConnectionGone(exception))
        {
            // Nobody is left to tell, so the stream is only closed. No other exception comes here, because a handler's
            // exception is sent to the caller as a reply.
        }

        // The handler is cancelled first, because the disposal waits for an item that is still being read.
        await cancellation.CancelAsync().ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await items.DisposeAsync().ConfigureAwait(false);
        Interlocked.Decrement(ref _openStreams);
    }

    private static bool IsCallerOrConnectionGone(Exception exception)
    {
        bool isCallerGone = exception is OperationCanceledException or TimeoutException;
        bool isConnectionClosed = exception is NatsException or ObjectDisposedException or InvalidOperationException;
        return isCallerGone || isConnectionClosed;
    }
}
