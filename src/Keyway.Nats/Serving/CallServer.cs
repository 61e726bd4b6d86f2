using System.Runtime.CompilerServices;
using NATS.Client.Core;

namespace Keyway.Nats;

/// <summary>Serves calls and events as they come. NATS picks the worker, through a queue group.</summary>
internal sealed class CallServer(Station station)
{
    // One group for all services, so that a call is handled once even if two of them serve its action.
    private const string CallGroup = "keyway";

    private static readonly WireError Busy = WireError.Refused(
        RefusalReason.Busy,
        "The worker has too many calls waiting (MaxQueuedCalls)."
    );
    private static readonly WireError BadReplySubject = new(ErrorKind.InvalidMessage, "Its reply subject is no inbox.");
    private static readonly WireError CutOff = new(
        ErrorKind.Unexpected,
        "The worker shut down before the handler had finished."
    );

    private readonly List<Listener> _subscriptions = [];
    private readonly SemaphoreSlim _slots = new(station.Options.MaxConcurrentCalls);
    private readonly Cancellations _cancellations = new();
    private readonly UsualDeadline _usualDeadline = new(station.Work.Aborted);
    private readonly StreamServer _streams = new(station);
    private Listener? _cancels;
    private int _held;

    public async Task StartAsync(IEnumerable<ServedAction> actions, CancellationToken cancellationToken)
    {
        _cancels = new(station.Connection, station.Subjects.Cancel, group: null, message =>
            _cancellations.Cancel(Wire.Text(message.Headers, Wire.CallHeader) ?? "")
        );
        _subscriptions.AddRange(
            actions.Select(action => new Listener(
                station.Connection,
                station.Subjects.Live(action.Action),
                action.Action.IsEvent ? station.Service : CallGroup,
                message => Receive(action, message)
            ))
        );
        foreach (Listener listener in _subscriptions.Prepend(_cancels))
        {
            await station.Connection.AddSubAsync(listener, cancellationToken).ConfigureAwait(false);
        }
    }

    /// <summary>Leaves the queue groups. What the server has already sent here is still served.</summary>
    public async Task DrainAsync(CancellationToken cancellationToken)
    {
        if (station.Connection.ConnectionState == NatsConnectionState.Open)
        {
            await Task.WhenAll(
                    _subscriptions.Select(subscription => subscription.DrainAsync(cancellationToken).AsTask())
                )
                .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }

        await CloseAsync(_subscriptions).ConfigureAwait(false);
    }

    public Task CloseAsync() => CloseAsync(_cancels is null ? _subscriptions : [.. _subscriptions, _cancels]);

    private static async Task CloseAsync(IEnumerable<Listener> subscriptions) =>
        await Task.WhenAll(subscriptions.Select(subscription => subscription.DisposeAsync().AsTask()))
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);

    private void Receive(ServedAction action, NatsMsg<PooledBuffer> message)
    {
        if (!Subjects.IsSafeToAnswer(message.ReplyTo))
        {
            station.Work.Start(
                static state => state.Server.RefuseAsync(state.action, replyTo: null, BadReplySubject),
                (Server: this, action)
            );
            return;
        }

        if (
            Interlocked.Increment(ref _held)
            <= (long)station.Options.MaxConcurrentCalls + station.Options.MaxQueuedCalls
        )
        {
            station.Work.Start(
                static state => state.Server.HandleAsync(state.action, state.message),
                (Server: this, action, message)
            );
            return;
        }

        Interlocked.Decrement(ref _held);
        message.Data?.Dispose();
        station.Work.Start(
            static state => state.Server.RefuseAsync(state.action, state.ReplyTo, Busy),
            (Server: this, action, message.ReplyTo)
        );
    }

    private async ValueTask RefuseAsync(ServedAction action, string? replyTo, WireError refusal)
    {
        using var output = PooledBuffer.Take();
        await AnswerAsync(action, replyTo, output, refusal).ConfigureAwait(false);
    }

    [AsyncMethodBuilder(typeof(PoolingAsyncValueTaskMethodBuilder))]
    private async ValueTask HandleAsync(ServedAction action, NatsMsg<PooledBuffer> message)
    {
        using var output = PooledBuffer.Take();
        string? id = Wire.Text(message.Headers, Wire.CallHeader);
        TimeSpan timeout = action.Action.IsEvent ? Timeout.InfiniteTimeSpan : Wire.TimeoutOf(message.Headers);
        bool isUsual = id is null && timeout == Wire.UsualTimeout && action.Action.ItemType is null;
        using CancellationTokenSource? cancellation = isUsual
            ? null
            : CancellationTokenSource.CreateLinkedTokenSource(station.Work.Aborted);
        cancellation?.CancelAfter(timeout);
        try
        {
            CancellationToken token =
                cancellation is null ? _usualDeadline.FromNow()
                : id is null || _cancellations.Add(id, cancellation) ? cancellation.Token
                : new(canceled: true);
            CallOutcome outcome = await ServeInTurnAsync(action, message, output, token).ConfigureAwait(false);
            if (outcome.Stream is { } stream)
            {
                await _streams.ServeAsync(stream, message.ReplyTo, cancellation!).ConfigureAwait(false);
            }
            else if (outcome.Error?.Kind != ErrorKind.Cancelled || station.Work.Aborted.IsCancellationRequested)
            {
                // A caller that has given up or timed out has its own error.
                await AnswerAsync(
                        action,
                        message.ReplyTo,
                        output,
                        outcome.Error?.Kind == ErrorKind.Cancelled ? CutOff : outcome.Error
                    )
                    .ConfigureAwait(false);
            }
        }
        finally
        {
            if (id is not null)
            {
                _cancellations.Remove(id, cancellation!);
            }
        }
    }

    [AsyncMethodBuilder(typeof(PoolingAsyncValueTaskMethodBuilder<>))]
    private async ValueTask<CallOutcome> ServeInTurnAsync(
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
            Interlocked.Decrement(ref _held);
            return CallOutcome.Failed(
                station.Work.Aborted.IsCancellationRequested ? Station.ShutDown : WireError.Cancelled
            );
        }

        CallOutcome outcome = message.Error is not null
            ? CallOutcome.Failed(Station.BadHeaders)
            : await station
                .ServeAsync(action, content, message.Headers, output, cancellationToken)
                .ConfigureAwait(false);
        _slots.Release();
        Interlocked.Decrement(ref _held);
        return outcome;
    }

    private ValueTask<bool> AnswerAsync(ServedAction action, string? replyTo, PooledBuffer output, WireError? error)
    {
        // Nobody else will hear of it. An unexpected exception is logged already.
        if (replyTo is null && error is { Kind: not ErrorKind.Unexpected })
        {
            station.Logger.Unheard(action.Action.Name, error);
        }

        return replyTo is null ? default : station.ReplyAsync(replyTo, output, error);
    }
}
