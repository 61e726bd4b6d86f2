namespace Keyway.Nats;

/// <summary>
/// Runs a worker's tasks and counts them, so that the worker can wait for all of them when it stops. A worker stops in
/// two stages: first <see cref="Stopping"/>, and then <see cref="Aborted"/>.
/// </summary>
internal sealed class WorkTracker : IDisposable
{
    // Long enough for handlers that heed their token to tell their callers, and to hand their messages back.
    private static readonly TimeSpan GraceAfterAbort = TimeSpan.FromSeconds(1);

    private readonly CancellationTokenSource _stopping = new();
    private readonly CancellationTokenSource _aborted = new();
    private readonly TaskCompletionSource _allFinished = new(TaskCreationOptions.RunContinuationsAsynchronously);

    // The number of running tasks, plus 1 for as long as new messages may arrive. The extra 1 keeps the count from
    // reaching zero, which means "all finished", while the worker is merely idle.
    private int _unfinished = 1;

    /// <summary>
    /// Is cancelled when the worker begins to stop. The worker then takes no new work, but finishes the work that it
    /// has.
    /// </summary>
    public CancellationToken Stopping => _stopping.Token;

    /// <summary>Is cancelled when the host will wait no longer. This cancels the handlers that still run.</summary>
    public CancellationToken Aborted => _aborted.Token;

    /// <summary>Runs a task on the thread pool, so that a handler that blocks holds up nothing else.</summary>
    /// <param name="run">The task. It must not throw.</param>
    /// <param name="state">What the task needs. Passing it here spares the caller a closure.</param>
    public void Start<TState>(Func<TState, ValueTask> run, TState state)
    {
        Interlocked.Increment(ref _unfinished);
        ThreadPool.UnsafeQueueUserWorkItem(
            static item => _ = item.Tracker.RunAsync(item.Run, item.State),
            (Tracker: this, Run: run, State: state),
            preferLocal: false
        );
    }

    /// <summary>Counts a task that one of the running tasks has started itself. The task must not throw.</summary>
    public void Track(ValueTask task)
    {
        Interlocked.Increment(ref _unfinished);
        _ = RunAsync(static started => started, task);
    }

    /// <summary>Waits for the running tasks as long as the host allows, and then cancels those that are left.</summary>
    /// <param name="intakeClosed">Completes when no more messages can arrive.</param>
    /// <param name="hostDeadline">Is cancelled when the host will wait no longer.</param>
    public async Task StopAsync(Task intakeClosed, CancellationToken hostDeadline)
    {
        await _stopping.CancelAsync().ConfigureAwait(false);
        await intakeClosed.WaitAsync(hostDeadline).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);

        // No new message arrives any more, so the extra count is given back.
        FinishOne();
        Task allFinished = _allFinished.Task;
        await allFinished.WaitAsync(hostDeadline).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);

        await _aborted.CancelAsync().ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await allFinished
            .WaitAsync(GraceAfterAbort, CancellationToken.None)
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    /// <summary>
    /// Cancels both tokens at once. Their sources are not disposed, because a handler that ignores its token may still
    /// be running.
    /// </summary>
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
            FinishOne();
        }
    }

    private void FinishOne()
    {
        if (Interlocked.Decrement(ref _unfinished) == 0)
        {
            _allFinished.TrySetResult();
        }
    }
}
