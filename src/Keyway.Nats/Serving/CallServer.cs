using System.Runtime.CompilerServices;
using NATS.Client.Core;

namespace Keyway.Nats;

/// <summary>
/// Serves the calls and events that <see cref="CallSubscriptions"/> receives. Each is accepted or refused at once. An
/// accepted call waits for a free slot, runs through the gate, and is answered. If the call opens a stream, the
/// <see cref="StreamServer"/> takes over.
/// </summary>
internal sealed class CallServer(WorkerContext worker, CancellableCalls cancellableCalls)
{
    private readonly GatedCallRunner _runner = new(worker.Gate, worker.Options.Json);
    private readonly ReplySender _replies = new(worker.Connection, worker.Logger);
    private readonly StreamServer _streams = new(worker);
    private readonly CallCancellationFactory _cancellations = new(cancellableCalls, worker.Work.Aborted);

    // A call holds one slot while its handler runs.
    private readonly SemaphoreSlim _slots = new(worker.Options.MaxConcurrentCalls);

    // _accepted counts the calls that wait for a slot or hold a slot. A call that would take it past _mostAccepted is
    // refused.
    private readonly long _mostAccepted = (long)worker.Options.MaxConcurrentCalls + worker.Options.MaxQueuedCalls;
    private int _accepted;

    private bool IsAborted => worker.Work.Aborted.IsCancellationRequested;

    /// <summary>
    /// Takes a call or an event. This runs on the connection's reading loop, so it only starts a task.
    /// </summary>
    public void Receive(ServedAction action, NatsMsg<PooledBuffer> message)
    {
        if (!Subjects.IsSafeToAnswer(message.ReplyTo))
        {
            StartRefusal(action, replyTo: null, WorkerErrors.UnsafeReplySubject);
            return;
        }

        if (Interlocked.Increment(ref _accepted) > _mostAccepted)
        {
            Interlocked.Decrement(ref _accepted);
            message.Data?.Dispose();
            StartRefusal(action, message.ReplyTo, WorkerErrors.TooManyCalls);
            return;
        }

        worker.Work.Start(
            static call => call.Server.ServeAsync(call.Action, call.Message),
            (Server: this, Action: action, Message: message)
        );
    }

    private void StartRefusal(ServedAction action, string? replyTo, WireError refusal)
    {
        worker.Work.Start(
            static call => call.Server.RefuseAsync(call.Action, call.ReplyTo, call.Refusal),
            (Server: this, Action: action, ReplyTo: replyTo, Refusal: refusal)
        );
    }

    private async ValueTask RefuseAsync(ServedAction action, string? replyTo, WireError refusal)
    {
        using var output = PooledBuffer.Take();
        await AnswerAsync(action, replyTo, output, refusal).ConfigureAwait(false);
    }

    [AsyncMethodBuilder(typeof(PoolingAsyncValueTaskMethodBuilder))]
    private async ValueTask ServeAsync(ServedAction action, NatsMsg<PooledBuffer> message)
    {
        using var output = PooledBuffer.Take();
        using CallCancellation cancellation = _cancellations.Begin(action, message.Headers);

        CallOutcome outcome = await RunInSlotAsync(action, message, output, cancellation.Token).ConfigureAwait(false);
        if (outcome.Stream is { } stream)
        {
            await _streams.ServeAsync(stream, message.ReplyTo, cancellation.OwnSource!).ConfigureAwait(false);
            return;
        }

        bool wasCancelled = outcome.Error?.Kind == ErrorKind.Cancelled;
        if (wasCancelled && !IsAborted)
        {
            // The caller has given up or timed out, so it has its own error and waits for no answer.
            return;
        }

        // A call that is still cancelled here was cut off by the worker's shutdown, and its caller may still be
        // waiting.
        WireError? error = wasCancelled ? WorkerErrors.HandlerCutOff : outcome.Error;
        await AnswerAsync(action, message.ReplyTo, output, error).ConfigureAwait(false);
    }

    /// <summary>Waits for a slot and runs the call. After this, the call no longer counts as accepted.</summary>
    [AsyncMethodBuilder(typeof(PoolingAsyncValueTaskMethodBuilder<>))]
    private async ValueTask<CallOutcome> RunInSlotAsync(
        ServedAction action,
        NatsMsg<PooledBuffer> message,
        PooledBuffer output,
        CancellationToken cancellationToken
    )
    {
        using PooledBuffer? content = message.Data;
        try
        {
            await _slots.WaitAsync(cancellationToken).ConfigureAwait(false);
        }
        catch (OperationCanceledException)
        {
            Interlocked.Decrement(ref _accepted);
            return CallOutcome.Failed(IsAborted ? WorkerErrors.ShuttingDown : WireError.Cancelled);
        }

        // The NATS client sets Error if it cannot parse the headers, and then drops the payload too.
        CallOutcome outcome;
        if (message.Error is not null)
        {
            outcome = CallOutcome.Failed(WorkerErrors.UnreadableHeaders);
        }
        else
        {
            outcome = await _runner
                .RunAsync(action, content, message.Headers, output, cancellationToken)
                .ConfigureAwait(false);
        }

        _slots.Release();
        Interlocked.Decrement(ref _accepted);
        return outcome;
    }

    /// <summary>
    /// Sends the output or the error, if anybody waits for an answer. Gives whether a reply went out.
    /// </summary>
    private ValueTask<bool> AnswerAsync(ServedAction action, string? replyTo, PooledBuffer output, WireError? error)
    {
        if (replyTo is not null)
        {
            return _replies.SendAsync(replyTo, output, error);
        }

        // No caller will hear of the error, so it is logged. An unexpected exception has been logged already.
        if (error is { Kind: not ErrorKind.Unexpected })
        {
            worker.Logger.Unheard(action.Action.Name, error);
        }

        return ValueTask.FromResult(false);
    }
}
