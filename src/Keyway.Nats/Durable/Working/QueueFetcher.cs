using System.Diagnostics;
using NATS.Client.Core;

namespace Keyway.Nats;

/// <summary>
/// Fetches the durable messages of one action until the worker stops, and hands each to the
/// <see cref="DeliveryProcessor"/>. It takes a place for each message before it asks for that message, so the worker
/// never claims more than it has room for.
/// </summary>
/// <remarks>
/// JetStream cannot say "a message has come" without delivering it, so even waiting for a message needs a place. An idle
/// action waits only while most places are free. Otherwise it probes now and then, which holds a place only briefly.
/// </remarks>
internal sealed class QueueFetcher(QueueContext queues, DeliveryProcessor processor, ServedAction served)
{
    private const int RejectionsBeforeReport = 3;

    private static readonly TimeSpan ShortestPause = TimeSpan.FromMilliseconds(10);
    private static readonly TimeSpan LongestPause = TimeSpan.FromMilliseconds(500);
    private static readonly TimeSpan PauseAfterFailure = TimeSpan.FromSeconds(1);

    // An operator may change the consumer at any time.
    private static readonly TimeSpan ReopenInterval = TimeSpan.FromSeconds(10);

    private readonly ConsumerKeeper _keeper = new(queues.Worker, queues.Storage, served.Action);
    private readonly SecondPull _secondPull = new(queues, processor, served);

    // It is null when the consumer has to be opened again.
    private ActionConsumer? _consumer;
    private long _openedAt;

    private TimeSpan _pauseAfterProbe = ShortestPause;
    private int _rejectionsInARow;
    private volatile string? _trouble;

    public string Stream => _keeper.Stream;

    /// <summary>Why the queue cannot be read just now, or null if it can.</summary>
    public string? Trouble => _trouble;

    private WorkerContext Worker => queues.Worker;

    private CancellationToken Stopping => Worker.Work.Stopping;

    public async ValueTask OpenAsync(CancellationToken token)
    {
        _consumer = await _keeper.OpenAtStartAsync(token).ConfigureAwait(false);
        _openedAt = Stopwatch.GetTimestamp();
    }

    /// <summary>Fetches until the worker stops. After a failure it pauses, and then starts afresh.</summary>
    public async ValueTask RunAsync()
    {
        var puller = new Puller(queues, processor, served);
        while (!Stopping.IsCancellationRequested)
        {
            try
            {
                await Worker.Connection.EnsureOpenAsync(Timeout.InfiniteTimeSpan, Stopping).ConfigureAwait(false);
                if (_consumer is null || Stopwatch.GetElapsedTime(_openedAt) > ReopenInterval)
                {
                    _consumer = await _keeper.ReopenAsync(Stopping).ConfigureAwait(false);
                    _openedAt = Stopwatch.GetTimestamp();
                }

                await FetchOnceAsync(puller, _consumer).ConfigureAwait(false);
            }
            catch (Exception exception) when (exception is not OutOfMemoryException)
            {
                _consumer = null;
                NoteFailure(exception);
                await puller.DisposeAsync().ConfigureAwait(false);
                await Task.Delay(PauseAfterFailure, Stopping).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            }
        }

        await puller.DisposeAsync().ConfigureAwait(false);
        await _secondPull.Finished.ConfigureAwait(false);
    }

    private async ValueTask FetchOnceAsync(Puller puller, ActionConsumer consumer)
    {
        _secondPull.StartIfUseful(consumer, puller.Backlog);
        int wanted = Math.Clamp(puller.Backlog, 1, consumer.LargestPull);
        int taken = await queues.Places.TakeAsync(wanted, Stopping).ConfigureAwait(false);
        PullRequest request = puller.Backlog > 0 ? PullRequest.ForBacklog(taken) : ChooseIdleRequest(consumer);
        bool isProbe = request == PullRequest.Probe || request == PullRequest.ProbeOfFull;

        PullResult result = await puller.PullAsync(consumer, request).ConfigureAwait(false);
        NoteEnd(result);
        if (puller.HasReceived)
        {
            _pauseAfterProbe = ShortestPause;
        }
        else if (isProbe || result.End == PullEnd.Rejected)
        {
            await Task.Delay(_pauseAfterProbe, Stopping).ConfigureAwait(false);
            _pauseAfterProbe = _pauseAfterProbe * 2 < LongestPause ? _pauseAfterProbe * 2 : LongestPause;
        }
    }

    private PullRequest ChooseIdleRequest(ActionConsumer consumer)
    {
        bool mayHoldPlace = queues.ActionCount == 1 || queues.Places.AreMostlyFree;
        if (mayHoldPlace)
        {
            return PullRequest.WaitForOne;
        }

        return consumer.WasFull ? PullRequest.ProbeOfFull : PullRequest.Probe;
    }

    private void NoteEnd(PullResult result)
    {
        PullEnd end = result.End;
        if (end != PullEnd.Answered)
        {
            _consumer = null;
        }

        // Opening the consumer again usually ends the rejections, so the first few are no trouble.
        _rejectionsInARow = end == PullEnd.Rejected ? _rejectionsInARow + 1 : 0;
        if (_rejectionsInARow >= RejectionsBeforeReport)
        {
            throw new InvalidOperationException($"The server rejects the worker's requests: {result.Rejection}.");
        }

        if (end != PullEnd.Rejected)
        {
            _trouble = null;
        }
    }

    /// <summary>
    /// Reports a failure, but logs only the first of several in a row. A failure during a shutdown is expected, and not
    /// reported.
    /// </summary>
    private void NoteFailure(Exception exception)
    {
        if (Stopping.IsCancellationRequested)
        {
            return;
        }

        string cause = exception is NatsException failure
            ? JetStreamErrors.Explain(failure, queues.Storage.Api, Stream)
            : exception.Message;
        if (_trouble is null)
        {
            Worker.Logger.QueueUnreadable(exception, served.Action.Name, cause);
        }

        _trouble = $"The queue of {served.Action} cannot be read. {cause}";
    }
}
