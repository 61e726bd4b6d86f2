namespace Keyway.JsonRpc;

/// <summary>
/// Writes messages in the order given. Whoever finds it idle writes at once, with no hand-over to another thread; what
/// comes meanwhile goes out together in the next write.
/// </summary>
internal sealed class Outbox(MessageChannel channel, Action<Exception> onBroken, CancellationToken closed)
{
    // Senders do not wait while less than this is queued.
    private const int Slack = 64 * 1024;

    private readonly Lock _lock = new();
    private PooledBuffer _filling = new();
    private TaskCompletionSource? _filled;
    private bool _isWriting;

    /// <summary>Whether writing has failed or is over. Later messages are dropped.</summary>
    public bool IsBroken { get; private set; }

    public void Close() => IsBroken = true;

    /// <summary>Copies the message, and completes when there is room for more. It never faults.</summary>
    public Task SendAsync(ReadOnlySpan<byte> message)
    {
        PooledBuffer frames;
        lock (_lock)
        {
            if (IsBroken)
            {
                return Task.CompletedTask;
            }

            channel.Append(_filling, message);
            if (_isWriting)
            {
                return _filling.Length < Slack ? Task.CompletedTask : Filled();
            }

            (frames, _filling, _isWriting) = (_filling, PooledBuffer.Take(), true);
        }

        return WriteAsync(frames, done: null);
    }

    /// <summary>Completes when little enough is queued for another message to be added.</summary>
    public Task RoomAsync()
    {
        if (_filling.Length < Slack)
        {
            return Task.CompletedTask;
        }

        lock (_lock)
        {
            return _isWriting && _filling.Length >= Slack ? Filled() : Task.CompletedTask;
        }
    }

    /// <summary>Completes when all that was sent so far has been written.</summary>
    public Task FlushAsync()
    {
        lock (_lock)
        {
            return _isWriting ? Filled() : Task.CompletedTask;
        }
    }

    /// <summary>Gathers messages for one write, as if another were under way. If it gives true, <see cref="Release"/> must follow.</summary>
    public bool TryHold()
    {
        lock (_lock)
        {
            return !_isWriting && (_isWriting = true);
        }
    }

    /// <summary>Writes what has gathered.</summary>
    public void Release()
    {
        PooledBuffer frames;
        TaskCompletionSource? done;
        lock (_lock)
        {
            (frames, done, _filling, _filled) = (_filling, _filled, PooledBuffer.Take(), null);
        }

        _ = WriteAsync(frames, done);
    }

    private Task Filled() => (_filled ??= new(TaskCreationOptions.RunContinuationsAsynchronously)).Task;

    private async Task WriteAsync(PooledBuffer frames, TaskCompletionSource? done)
    {
        try
        {
            if (!IsBroken && frames.Length > 0)
            {
                await channel.WriteAsync(frames.Memory, closed).ConfigureAwait(false);
            }

            frames.Dispose();
        }
        catch (Exception exception)
        {
            onBroken(exception);
            IsBroken = true;
        }

        done?.SetResult();
        lock (_lock)
        {
            _isWriting = _filling.Length > 0 || _filled is not null;
            if (_isWriting)
            {
                // On another thread, so that this sender is not held up by those who came later.
                ThreadPool.UnsafeQueueUserWorkItem(static outbox => outbox.Release(), this, preferLocal: false);
            }
        }
    }
}
