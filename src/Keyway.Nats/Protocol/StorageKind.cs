namespace Keyway.Nats;

/// <summary>
/// The JetStream streams in which a schema's durable messages are stored. Such a stream is a log on the NATS
/// server, and has nothing to do with an action that streams its result.
/// </summary>
internal enum StorageKind
{
    /// <summary>Enqueued calls. Each is removed once a worker has acknowledged it.</summary>
    Queue,

    /// <summary>Enqueued events. Every service reads each of them.</summary>
    Events,

    /// <summary>Messages that workers have given up on. They stay until they are replayed or discarded.</summary>
    DeadLetters,

    /// <summary>The failures and crashes of each message that needs more than one delivery.</summary>
    History,
}
