namespace Keyway.Nats;

/// <summary>A durable message that kept failing, or could not be read.</summary>
public sealed class DeadLetter
{
    /// <summary>What it is replayed or discarded by.</summary>
    public long Id { get; init; }

    /// <summary>The name of its action.</summary>
    public string Name { get; init; } = "";

    /// <summary>Its content, exactly as it was enqueued.</summary>
    public ReadOnlyMemory<byte> RawContent { get; init; }

    /// <summary>What went wrong the last time.</summary>
    public string Reason { get; init; } = "";

    /// <summary>How often it was delivered.</summary>
    public int Attempts { get; init; }

    /// <summary>When it was given up.</summary>
    public DateTimeOffset Time { get; init; }

    /// <summary>For an event, the service that could not handle it. A replay goes only to that one.</summary>
    public string? Service { get; init; }
}
