using NATS.Client.JetStream;

namespace Keyway.Nats;

/// <summary>
/// One delivery of a durable message to this worker. JetStream delivers a message again and again, until a worker
/// acknowledges it.
/// </summary>
/// <param name="served">The action that the message is for.</param>
/// <param name="consumer">The consumer that has delivered it.</param>
/// <param name="message">The message, through which the worker also answers JetStream.</param>
/// <param name="askedAt">The timestamp at which the worker asked for it.</param>
internal sealed class DurableDelivery(
    ServedAction served,
    ActionConsumer consumer,
    NatsJSMsg<PooledBuffer> message,
    long askedAt
)
{
    public ServedAction Served => served;

    public ActionInfo Action => served.Action;

    public ActionConsumer Consumer => consumer;

    public NatsJSMsg<PooledBuffer> Message => message;

    public long AskedAt => askedAt;

    /// <summary>Where and when the message was stored.</summary>
    public NatsJSMsgMetadata Origin { get; } = message.Metadata ?? default;

    /// <summary>
    /// Which delivery of the message this is, counting from 1. The server counts every delivery, also one that a crash or
    /// a shutdown has cut short.
    /// </summary>
    public int Number => (int)Math.Min(Origin.NumDelivered, int.MaxValue);

    /// <summary>If this is true, the NATS client has also dropped the message's payload.</summary>
    public bool HasUnreadableHeaders => message.Error is not null;

    /// <summary>
    /// Whether the message may come again after it was acknowledged. An event stays in its stream, so a consumer that has
    /// expired and is made anew delivers it once more.
    /// </summary>
    public bool MayReturnWhenDone => Action.IsEvent && consumer.MayExpire;

    /// <summary>Whether the worker has stopped waiting for a handler that still runs, and may read the payload.</summary>
    public bool IsAbandoned { get; set; }
}
