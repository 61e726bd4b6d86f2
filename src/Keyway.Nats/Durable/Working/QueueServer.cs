using System.Diagnostics;
using NATS.Client.Core;

namespace Keyway.Nats;

/// <summary>
/// The part of a worker that serves durable messages. It prepares the streams, and starts a <see cref="QueueFetcher"/>
/// for each action. All the fetchers share the worker's <see cref="Places"/>.
/// </summary>
internal sealed class QueueServer : IAsyncDisposable
{
    private const int ConsumersOpenedAtOnce = 16;

    private static readonly TimeSpan PauseBetweenAttempts = TimeSpan.FromMilliseconds(250);

    private readonly WorkerContext _worker;
    private readonly JetStreamStorage _storage;
    private readonly Places _places;
    private readonly DeliveryHistory _history;
    private readonly StreamNotices _notices;
    private readonly AckCheck _ackCheck;
    private readonly DurableHandlerRunner _handlers;
    private readonly StreamMonitor _streams;
    private readonly QueueFetcher[] _fetchers;

    public QueueServer(WorkerContext worker)
    {
        _worker = worker;
        _storage = new JetStreamStorage(worker.Connection, worker.Subjects, worker.Options);
        _places = new Places(worker.Options.MaxConcurrentCalls);
        _history = new DeliveryHistory(worker, _storage);
        _notices = new StreamNotices(worker.Connection);
        _ackCheck = new AckCheck(worker, _storage.Api, _notices);
        _handlers = new DurableHandlerRunner(worker);

        // An action that returns a stream cannot be enqueued.
        ServedAction[] actions = [.. worker.Gate.Actions.Where(action => !action.IsStream)];
        var queues = new QueueContext(worker, _storage, _places, actions.Length);
        var processor = new DeliveryProcessor(queues, _history, _ackCheck, _handlers);
        _fetchers = [.. actions.Select(action => new QueueFetcher(queues, processor, action))];

        IEnumerable<StorageKind> kinds = actions.Select(served => StoredFormat.KindOf(served.Action)).Distinct();
        _streams = new StreamMonitor(worker, _storage, [StorageKind.DeadLetters, .. kinds]);
    }

    /// <summary>Why the worker cannot work as it should, or null if it can.</summary>
    public string? Trouble
    {
        get
        {
            if (_handlers.Abandoned >= _places.Total)
            {
                return DescribeAbandoned();
            }

            return _streams.RiskySetting ?? _fetchers.Select(each => each.Trouble).OfType<string>().FirstOrDefault();
        }
    }

    /// <summary>What may be wrong, though a restart of the worker need not help. It is null if nothing is.</summary>
    public string? Concern
    {
        get
        {
            TimeSpan timeFull = _places.TimeFull;
            if (timeFull > _worker.Options.ClaimTimeout)
            {
                return $"The worker may be stuck. All its {_places.Total} places for durable messages are taken, and "
                    + $"no handler has ended for {(long)timeFull.TotalSeconds} seconds. See HandlerTimeout.";
            }

            return _handlers.Abandoned > 0 ? DescribeAbandoned() : _streams.Outage;
        }
    }

    /// <summary>Makes the streams and consumers that are missing, checks the others, and then starts to fetch.</summary>
    /// <exception cref="InvalidOperationException">One of them cannot be used.</exception>
    public async Task StartAsync(CancellationToken cancellationToken)
    {
        foreach (StorageKind kind in _streams.Kinds)
        {
            await RunStepAsync(_storage.NameOf(kind), token => _storage.PrepareAsync(kind, token), cancellationToken)
                .ConfigureAwait(false);
        }

        var inParallel = new ParallelOptions
        {
            MaxDegreeOfParallelism = ConsumersOpenedAtOnce,
            CancellationToken = cancellationToken,
        };
        await Parallel
            .ForEachAsync(_fetchers, inParallel, (fetcher, token) =>
                RunStepAsync(fetcher.Stream, fetcher.OpenAsync, token)
            )
            .ConfigureAwait(false);

        foreach (string stream in _fetchers.Select(fetcher => fetcher.Stream).Distinct())
        {
            await _notices.ListenAsync(stream, cancellationToken).ConfigureAwait(false);
            await RunStepAsync(stream, token => _ackCheck.ProbeAsync(stream, token), cancellationToken)
                .ConfigureAwait(false);
        }

        await _history.OpenAsync(cancellationToken).ConfigureAwait(false);
        _worker.Work.Start(static streams => streams.RunAsync(), _streams);
        foreach (QueueFetcher fetcher in _fetchers)
        {
            _worker.Work.Start(static each => each.RunAsync(), fetcher);
        }
    }

    public ValueTask DisposeAsync() => _notices.DisposeAsync();

    /// <summary>Runs one step of the start. While a cluster elects a leader, it tries again until the timeout.</summary>
    private async ValueTask RunStepAsync(
        string stream,
        Func<CancellationToken, ValueTask> step,
        CancellationToken token
    )
    {
        long start = Stopwatch.GetTimestamp();
        while (true)
        {
            try
            {
                await step(token).ConfigureAwait(false);
                return;
            }
            catch (NatsException exception)
            {
                bool hasTime = Stopwatch.GetElapsedTime(start) < _worker.Options.Timeout;
                if (!hasTime || !JetStreamErrors.MayPassSoon(exception))
                {
                    string cause = JetStreamErrors.Explain(exception, _storage.Api, stream);
                    throw new InvalidOperationException($"The durable worker cannot start. {cause}", exception);
                }
            }

            await Task.Delay(PauseBetweenAttempts, token).ConfigureAwait(false);
        }
    }

    private string DescribeAbandoned() =>
        $"{_handlers.Abandoned} handlers of durable messages are stuck. They ran past HandlerTimeout, and ignore their token.";
}
