namespace Keyway.Nats;

/// <summary>
/// Runs the handler of a durable message, within its time limit. A handler that ignores its token cannot be stopped. It
/// is abandoned: it runs on, but the worker no longer waits for it.
/// </summary>
internal sealed class DurableHandlerRunner(WorkerContext worker)
{
    // How long a handler has to end once its token is cancelled. A stopping worker waits a little longer than this.
    private static readonly TimeSpan Grace = TimeSpan.FromMilliseconds(250);

    private readonly GatedCallRunner _runner = new(worker.Gate, worker.Options.Json);
    private int _abandoned;

    /// <summary>How many abandoned handlers are still running.</summary>
    public int Abandoned => Volatile.Read(ref _abandoned);

    /// <summary>Gives null if the handler succeeded, and <see cref="WireError.Cancelled"/> if a shutdown cut it short.</summary>
    public async ValueTask<WireError?> RunAsync(DurableDelivery delivery)
    {
        CancellationToken aborted = worker.Work.Aborted;
        using CancellationTokenSource? limit = StartTimeLimit();
        CancellationToken token = limit?.Token ?? aborted;
        var measurement = QueueMeasurement.StartProcessing(delivery, worker);

        // The handler gets a thread of its own, because it may block.
        Task<CallOutcome> handler = Task.Run(() => CallAsync(delivery, measurement, token), CancellationToken.None);
        await ((Task)handler).WaitAsync(token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (!handler.IsCompleted)
        {
            Task lastChance = handler.WaitAsync(Grace, CancellationToken.None);
            await lastChance.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }

        WireError? error = WireError.Cancelled;
        if (handler.IsCompleted)
        {
            error = (await handler.ConfigureAwait(false)).Error;
        }
        else
        {
            delivery.IsAbandoned = true;
            _ = CountAsAbandonedAsync(handler);
        }

        // A cancelled handler may throw anything, as a database client does. The cancellation is still the cause.
        if (error is not null && token.IsCancellationRequested)
        {
            error = aborted.IsCancellationRequested ? WireError.Cancelled : TimeLimitError();
        }

        measurement?.End(error is null ? null : ServerSpans.ErrorTypeOf(error));
        return error;
    }

    private CancellationTokenSource? StartTimeLimit()
    {
        if (worker.Options.HandlerTimeout is not { } timeout)
        {
            return null;
        }

        var limit = CancellationTokenSource.CreateLinkedTokenSource(worker.Work.Aborted);
        limit.CancelAfter(timeout);
        return limit;
    }

    private Task<CallOutcome> CallAsync(
        DurableDelivery delivery,
        QueueMeasurement? measurement,
        CancellationToken token
    )
    {
        return _runner
            .RunAsync(delivery.Served, delivery.Message.Data, delivery.Message.Headers, null, token, measurement?.Span)
            .AsTask();
    }

    private WireError TimeLimitError()
    {
        var cause = new TimeoutException(
            $"The handler did not end within its HandlerTimeout, {worker.Options.HandlerTimeout}."
        );
        return WireError.Unexpected with { Cause = cause };
    }

    private async Task CountAsAbandonedAsync(Task handler)
    {
        Interlocked.Increment(ref _abandoned);
        await handler.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        Interlocked.Decrement(ref _abandoned);
    }
}
