using NATS.Client.JetStream;

namespace Keyway.Nats;

/// <summary>
/// One delivery of a durable message to this worker. JetStream delivers a message again and again, until a worker
/// acknowledges it.
/// </summary>
/// <param name="Served">The action that the message is for.</param>
/// <param name="Message">The message, through which the worker also answers JetStream.</param>
internal sealed record DurableDelivery(ServedAction Served, INatsJSMsg<PooledBuffer> Message)
{
    public ActionInfo Action => Served.Action;

    /// <summary>How often the message has been delivered to any worker, this delivery included.</summary>
    public int Attempts => (int)Math.Min(Message.Metadata?.NumDelivered ?? 1, int.MaxValue);

    /// <summary>If this is true, the NATS client has also dropped the message's payload.</summary>
    public bool HasUnreadableHeaders => Message.Error is not null;
}
