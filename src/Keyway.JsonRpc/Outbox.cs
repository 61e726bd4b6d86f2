namespace Keyway.JsonRpc;

/// <summary>
/// Writes a connection's messages in the order that they are sent, one write at a time. A sender that finds the outbox
/// idle writes at once, on its own thread. Messages that come during a write are queued, and go out together in the
/// next write.
/// </summary>
/// <param name="channel">Frames the messages and carries them.</param>
/// <param name="onWriteFailed">Is told the exception if a write fails.</param>
/// <param name="closed">Cancels a write that is still under way when the connection has closed.</param>
internal sealed class Outbox(MessageChannel channel, Action<Exception> onWriteFailed, CancellationToken closed)
{
    // Senders wait while this many bytes or more are queued.
    private const int QueueLimit = 64 * 1024;

    private readonly Lock _lock = new();
    private PooledBuffer _queued = new();

    // Completes when the frames in _queued have been written. It exists only while somebody waits for that.
    private TaskCompletionSource? _queuedWritten;

    // True while a write is under way, and while TryHoldWrites keeps writes back.
    private bool _isBusy;

    /// <summary>Whether a write has failed or the connection has closed. Later messages are dropped.</summary>
    public bool IsClosed { get; private set; }

    private bool HasRoom => _queued.Length < QueueLimit;

    public void Close() => IsClosed = true;

    /// <summary>Queues a copy of a message. The task ends when there is room again, and never fails.</summary>
    public Task SendAsync(ReadOnlySpan<byte> message)
    {
        PooledBuffer frames;
        lock (_lock)
        {
            if (IsClosed)
            {
                return Task.CompletedTask;
            }

            channel.AppendFrame(_queued, message);
            if (_isBusy)
            {
                return HasRoom ? Task.CompletedTask : WhenQueuedIsWritten();
            }

            frames = TakeQueued();
            _isBusy = true;
        }

        return WriteAsync(frames, written: null);
    }

    /// <summary>Completes when the queue has room for another message.</summary>
    public Task WaitForRoomAsync()
    {
        // There is room nearly always, and then no lock is needed.
        if (HasRoom)
        {
            return Task.CompletedTask;
        }

        lock (_lock)
        {
            return _isBusy && !HasRoom ? WhenQueuedIsWritten() : Task.CompletedTask;
        }
    }

    /// <summary>Completes when all messages that were sent so far have been written.</summary>
    public Task FlushAsync()
    {
        lock (_lock)
        {
            return _isBusy ? WhenQueuedIsWritten() : Task.CompletedTask;
        }
    }

    /// <summary>
    /// Makes an idle outbox queue its messages, so that they go out in one write. If this gives true,
    /// <see cref="WriteQueued"/> must follow.
    /// </summary>
    public bool TryHoldWrites()
    {
        lock (_lock)
        {
            if (_isBusy)
            {
                return false;
            }

            _isBusy = true;
            return true;
        }
    }

    /// <summary>
    /// Starts writing the queued messages. It is called to end the hold of <see cref="TryHoldWrites"/>, and when a
    /// write has ended with more waiting.
    /// </summary>
    public void WriteQueued()
    {
        PooledBuffer frames;
        TaskCompletionSource? written;
        lock (_lock)
        {
            frames = TakeQueued();
            written = _queuedWritten;
            _queuedWritten = null;
        }

        _ = WriteAsync(frames, written);
    }

    private PooledBuffer TakeQueued()
    {
        PooledBuffer frames = _queued;
        _queued = PooledBuffer.Take();
        return frames;
    }

    private Task WhenQueuedIsWritten()
    {
        _queuedWritten ??= new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        return _queuedWritten.Task;
    }

    private async Task WriteAsync(PooledBuffer frames, TaskCompletionSource? written)
    {
        try
        {
            if (!IsClosed && frames.Length > 0)
            {
                await channel.WriteAsync(frames.Memory, closed).ConfigureAwait(false);
            }

            frames.Dispose();
        }
        catch (Exception exception)
        {
            onWriteFailed(exception);
            IsClosed = true;
        }

        written?.SetResult();
        ScheduleNextWriteOrGoIdle();
    }

    private void ScheduleNextWriteOrGoIdle()
    {
        lock (_lock)
        {
            // FlushAsync may be waiting although nothing is queued. One more round, which writes nothing, ends its
            // wait.
            _isBusy = _queued.Length > 0 || _queuedWritten is not null;
            if (_isBusy)
            {
                // Another thread does the next write, so that this sender is not held up by those who came later.
                ThreadPool.UnsafeQueueUserWorkItem(static outbox => outbox.WriteQueued(), this, preferLocal: false);
            }
        }
    }
}
