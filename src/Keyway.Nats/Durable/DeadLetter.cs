namespace Keyway.Nats;

/// <summary>A durable message that kept failing, could not be read, or was not let in.</summary>
public sealed class DeadLetter
{
    /// <summary>The id by which the letter is replayed or discarded.</summary>
    public long Id { get; init; }

    /// <summary>The name of the message's action.</summary>
    public string Name { get; init; } = "";

    /// <summary>The message's content, exactly as it was enqueued.</summary>
    public ReadOnlyMemory<byte> RawContent { get; init; }

    /// <summary>The headers that the sender added, by names in any case. A replay has them too.</summary>
    public IReadOnlyDictionary<string, string> Headers { get; init; } = HeaderSets.Empty;

    /// <summary>What went wrong the last time.</summary>
    public string Reason { get; init; } = "";

    /// <summary>How often the message's handler failed, or crashed its worker.</summary>
    public int Attempts { get; init; }

    /// <summary>When the message was given up.</summary>
    public DateTimeOffset Time { get; init; }

    /// <summary>For an event, the service that could not handle it. A replay goes only to that service.</summary>
    public string? Service { get; init; }
}
