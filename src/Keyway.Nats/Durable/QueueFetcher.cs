using NATS.Client.JetStream;
using NATS.Client.JetStream.Models;

namespace Keyway.Nats;

/// <summary>
/// Fetches the durable messages of one action until the worker stops, and hands each to a
/// <see cref="DeliveryProcessor"/>. It asks only for as many messages as the worker has room for, so that the rest stay
/// free for other workers.
/// </summary>
/// <param name="worker">What the worker's parts share.</param>
/// <param name="storage">The schema's streams.</param>
/// <param name="handlerSlots">Limits how many handlers run at once, over all the worker's actions.</param>
/// <param name="served">The action whose messages are fetched.</param>
internal sealed class QueueFetcher(
    WorkerContext worker,
    JetStreamStorage storage,
    SemaphoreSlim handlerSlots,
    ServedAction served
)
{
    private const int Unlimited = -1;

    // After this many fetches that brought no message, the fetcher checks that its consumer still exists.
    private const int EmptyFetchesPerCheck = 5;

    // A worker that stops lets its current fetch run out, so a fetch must be short. If the fetch were cancelled, the
    // messages already on their way here would reach no other worker until the ClaimTimeout had passed.
    private static readonly TimeSpan FetchDuration = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan PauseAfterFailure = TimeSpan.FromSeconds(1);

    private readonly DeliveryProcessor _processor = new(worker, storage, handlerSlots);

    // Limits how many of this action's messages the worker holds at once. A message holds a place from its fetch until
    // its outcome is sent to the server. It holds one of the handler slots only while its handler runs.
    private readonly SemaphoreSlim _places = new(worker.Options.MaxConcurrentCalls);

    // It is null after a failure, until the consumer has been opened again.
    private INatsJSConsumer? _consumer;
    private int _emptyFetches;
    private volatile string? _trouble;

    /// <summary>Why the queue cannot be read just now, or null if it can.</summary>
    public string? Trouble => _trouble;

    /// <summary>
    /// Creates or updates the action's JetStream consumer, unless the consumer is open already. A consumer is the
    /// server's record of which messages have been delivered and acknowledged. Workers that share it share the
    /// messages.
    /// </summary>
    public async ValueTask<INatsJSConsumer> OpenConsumerAsync(CancellationToken cancellationToken)
    {
        if (_consumer is not null)
        {
            return _consumer;
        }

        StorageKind kind = StoredFormat.KindOf(served.Action);
        INatsJSStream stream = await storage.OpenStreamAsync(kind, cancellationToken).ConfigureAwait(false);
        var config = new ConsumerConfig(StoredFormat.ConsumerName(served.Action, worker.Service))
        {
            FilterSubject = worker.Subjects.Stored(kind, Subjects.NameTokens(served.Action)),
            AckWait = worker.Options.ClaimTimeout,

            // The worker decides when a message has had enough attempts, so the server must never drop a message.
            MaxDeliver = Unlimited,

            // Messages that wait for a retry must not hold up the rest.
            MaxAckPending = Unlimited,
        };
        _consumer = await stream.CreateOrUpdateConsumerAsync(config, cancellationToken).ConfigureAwait(false);
        return _consumer;
    }

    /// <summary>Fetches until the worker stops. After a failure it pauses, and then starts afresh.</summary>
    public async ValueTask RunAsync()
    {
        CancellationToken stopping = worker.Work.Stopping;
        while (!stopping.IsCancellationRequested)
        {
            try
            {
                await worker.Connection.WaitUntilOpenAsync(Timeout.InfiniteTimeSpan, stopping).ConfigureAwait(false);
                INatsJSConsumer consumer = await OpenConsumerAsync(stopping).ConfigureAwait(false);
                _trouble = null;

                int fetched = await FetchOnceAsync(consumer, stopping).ConfigureAwait(false);
                if (fetched == 0)
                {
                    await NoteEmptyFetchAsync(consumer, stopping).ConfigureAwait(false);
                }
            }
            catch (Exception exception) when (exception is not OutOfMemoryException)
            {
                _consumer = null;
                NoteFailure(exception);
                await Task.Delay(PauseAfterFailure, stopping).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            }
        }
    }

    /// <summary>Waits until the worker has room, fetches that many messages at most, and gives how many came.</summary>
    private async ValueTask<int> FetchOnceAsync(INatsJSConsumer consumer, CancellationToken stopping)
    {
        // Only this fetcher takes places, so the places counted here stay free for the fetched messages. The slots are
        // shared with other actions, so a fetched message may still have to wait for its slot.
        int freePlaces = await WaitAndCountFreeAsync(_places, stopping).ConfigureAwait(false);
        int freeSlots = await WaitAndCountFreeAsync(handlerSlots, stopping).ConfigureAwait(false);
        var options = new NatsJSFetchOpts { MaxMsgs = Math.Min(freePlaces, freeSlots), Expires = FetchDuration };

        int fetched = 0;
        var messages = consumer.FetchAsync(options, RawPayloads.Reader, worker.Work.Aborted);
        await foreach (INatsJSMsg<PooledBuffer> message in messages.ConfigureAwait(false))
        {
            await _places.WaitAsync(CancellationToken.None).ConfigureAwait(false);
            worker.Work.Start(
                static state => state.Fetcher.ProcessAndFreePlaceAsync(state.Delivery),
                (Fetcher: this, Delivery: new DurableDelivery(served, message))
            );
            fetched++;
        }

        return fetched;
    }

    /// <summary>Waits until a semaphore has room, and gives how much. It leaves all that room free.</summary>
    private static async ValueTask<int> WaitAndCountFreeAsync(SemaphoreSlim semaphore, CancellationToken stopping)
    {
        await semaphore.WaitAsync(stopping).ConfigureAwait(false);
        int freeBeforeRelease = semaphore.Release();

        // Release gives the count from before the release, which lacks the one place that this method took.
        return freeBeforeRelease + 1;
    }

    private async ValueTask ProcessAndFreePlaceAsync(DurableDelivery delivery)
    {
        await _processor.ProcessAsync(delivery).ConfigureAwait(false);
        _places.Release();
    }

    /// <summary>
    /// Fetching from a deleted consumer looks the same as fetching from an empty queue. So every few empty fetches,
    /// this method looks the consumer up. The look-up throws if the consumer is gone, and <c>RunAsync</c> then creates
    /// it again.
    /// </summary>
    private async ValueTask NoteEmptyFetchAsync(INatsJSConsumer consumer, CancellationToken stopping)
    {
        _emptyFetches++;
        if (_emptyFetches % EmptyFetchesPerCheck == 0)
        {
            await consumer.RefreshAsync(stopping).ConfigureAwait(false);
        }
    }

    /// <summary>
    /// Reports a failure, but only the first of several in a row. A failure during a shutdown is expected, and not
    /// reported.
    /// </summary>
    private void NoteFailure(Exception exception)
    {
        bool isReportedAlready = _trouble is not null;
        if (isReportedAlready || worker.Work.Stopping.IsCancellationRequested)
        {
            return;
        }

        _trouble = $"The queue of {served.Action} cannot be read. {exception.Message}";
        worker.Logger.QueueUnreadable(exception, served.Action.Name);
    }
}
