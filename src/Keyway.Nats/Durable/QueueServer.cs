using NATS.Client.Core;

namespace Keyway.Nats;

/// <summary>
/// The part of a worker that serves durable messages. It starts a <see cref="QueueFetcher"/> for each action. All the
/// fetchers share one limit on how many handlers run at once.
/// </summary>
internal sealed class QueueServer(WorkerContext worker)
{
    private readonly JetStreamStorage _storage = new(worker.Connection, worker.Subjects, worker.Options);
    private readonly SemaphoreSlim _handlerSlots = new(worker.Options.MaxConcurrentCalls);
    private QueueFetcher[] _fetchers = [];

    /// <summary>Why one of the queues cannot be read just now, or null if all can.</summary>
    public string? Trouble => _fetchers.Select(each => each.Trouble).FirstOrDefault(trouble => trouble is not null);

    /// <summary>Makes the streams and consumers that are missing, and then starts to fetch.</summary>
    public async Task StartAsync(IEnumerable<ServedAction> actions, CancellationToken cancellationToken)
    {
        _fetchers = [.. actions.Select(action => new QueueFetcher(worker, _storage, _handlerSlots, action))];
        try
        {
            await _storage.OpenStreamAsync(StorageKind.DeadLetters, cancellationToken).ConfigureAwait(false);
            foreach (QueueFetcher fetcher in _fetchers)
            {
                await fetcher.OpenConsumerAsync(cancellationToken).ConfigureAwait(false);
            }
        }
        catch (NatsException exception)
        {
            throw new InvalidOperationException(
                "A durable worker needs JetStream (nats-server -js), and the right to make its streams and consumers. "
                    + exception.Message,
                exception
            );
        }

        foreach (QueueFetcher fetcher in _fetchers)
        {
            worker.Work.Start(static each => each.RunAsync(), fetcher);
        }
    }
}
