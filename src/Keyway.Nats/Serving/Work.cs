namespace Keyway.Nats;

/// <summary>Counts what a worker has under way, so that it can wait for all of it when it stops.</summary>
internal sealed class Work : IDisposable
{
    private readonly CancellationTokenSource _stopping = new(),
        _aborted = new();
    private readonly TaskCompletionSource _done = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private int _count = 1;

    /// <summary>Nothing new is taken after this.</summary>
    public CancellationToken Stopping => _stopping.Token;

    /// <summary>The host will wait no longer, so handlers are cancelled.</summary>
    public CancellationToken Aborted => _aborted.Token;

    /// <summary>Runs something on the thread pool, so that a handler that blocks holds up nothing else. It must not throw.</summary>
    public void Start<TState>(Func<TState, ValueTask> run, TState state)
    {
        Interlocked.Increment(ref _count);
        ThreadPool.UnsafeQueueUserWorkItem(
            static item => _ = item.Work.RunAsync(item.run, item.state),
            (Work: this, run, state),
            preferLocal: false
        );
    }

    /// <param name="inflow">Ends when no more work can come.</param>
    /// <param name="impatience">Ends the waiting, and cancels the handlers.</param>
    public async Task StopAsync(Task inflow, CancellationToken impatience)
    {
        await _stopping.CancelAsync().ConfigureAwait(false);
        await inflow.WaitAsync(impatience).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        Finish();
        await _done.Task.WaitAsync(impatience).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await _aborted.CancelAsync().ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);

        // Long enough for handlers that heed their token to tell their callers, and to hand their messages back.
        await _done
            .Task.WaitAsync(TimeSpan.FromSeconds(1), CancellationToken.None)
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    /// <summary>The sources stay usable, because a handler that ignores its token may still be running.</summary>
    public void Dispose()
    {
        _stopping.Cancel();
        _aborted.Cancel();
    }

    private async Task RunAsync<TState>(Func<TState, ValueTask> run, TState state)
    {
        try
        {
            await run(state).ConfigureAwait(false);
        }
        finally
        {
            Finish();
        }
    }

    private void Finish() => _ = Interlocked.Decrement(ref _count) == 0 && _done.TrySetResult();
}
