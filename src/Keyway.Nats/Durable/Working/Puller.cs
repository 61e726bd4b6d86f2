using System.Diagnostics;
using NATS.Client.JetStream;

namespace Keyway.Nats;

/// <summary>
/// Pulls an action's messages into places that were taken for them, and hands each message to the
/// <see cref="DeliveryProcessor"/>. It makes one pull at a time.
/// </summary>
internal sealed class Puller : IAsyncDisposable
{
    private readonly QueueContext _queues;
    private readonly DeliveryProcessor _processor;
    private readonly ServedAction _served;
    private readonly PullInbox _inbox;

    // Of the latest pull: its consumer, its timestamp, and how many of its places are still without a message.
    private ActionConsumer? _consumer;
    private long _askedAt;
    private int _unusedPlaces;

    public Puller(QueueContext queues, DeliveryProcessor processor, ServedAction served)
    {
        _queues = queues;
        _processor = processor;
        _served = served;
        _inbox = new PullInbox(queues.Storage.Api, Receive);
    }

    /// <summary>
    /// How many messages were still waiting when the server sent the latest pull's last message. It is zero if that pull
    /// brought nothing.
    /// </summary>
    public int Backlog { get; private set; }

    /// <summary>Whether the latest pull brought any message.</summary>
    public bool HasReceived { get; private set; }

    /// <summary>Makes one pull, and frees the places that got no message.</summary>
    /// <param name="consumer">The action's consumer.</param>
    /// <param name="request">The pull. One place must have been taken for each message that it asks for.</param>
    public async ValueTask<PullResult> PullAsync(ActionConsumer consumer, PullRequest request)
    {
        Backlog = 0;
        HasReceived = false;
        _consumer = consumer;
        _unusedPlaces = request.Size;
        _askedAt = Stopwatch.GetTimestamp();
        try
        {
            PullRequest allowed = request.NoLongerThan(consumer.LongestPull);
            return await _inbox.PullAsync(consumer, allowed, _queues.Worker.Work.Aborted).ConfigureAwait(false);
        }
        finally
        {
            _queues.Places.Free(_unusedPlaces);
        }
    }

    /// <summary>Stops listening. The next pull, if there is one, listens again.</summary>
    public ValueTask DisposeAsync() => _inbox.DisposeAsync();

    private void Receive(NatsJSMsg<PooledBuffer> message)
    {
        var delivery = new DurableDelivery(_served, _consumer!, message, _askedAt);
        Backlog = (int)Math.Min(delivery.Origin.NumPending, int.MaxValue);
        HasReceived = true;
        _unusedPlaces--;

        // The processor moves the handler to another thread, so this does not wait for it.
        _queues.Worker.Work.Track(_processor.ProcessAsync(delivery));
    }
}
