namespace Keyway.Nats;

/// <summary>A durable message that kept failing, or could not be read.</summary>
public sealed class DeadLetter
{
    internal DeadLetter()
    {
    }

    /// <summary>The name of its action.</summary>
    public string Name { get; internal init; } = "";

    /// <summary>Its content, exactly as it was enqueued.</summary>
    public ReadOnlyMemory<byte> RawContent { get; internal init; }

    /// <summary>What went wrong the last time.</summary>
    public string Reason { get; internal init; } = "";

    /// <summary>How often it was delivered.</summary>
    public int Attempts { get; internal init; }

    /// <summary>When it was given up.</summary>
    public DateTimeOffset Time { get; internal init; }

    /// <summary>For an event, the service that could not handle it. A replay goes only to that one.</summary>
    public string? Service { get; internal init; }

    internal string Stream { get; init; } = "";

    internal ulong Sequence { get; init; }

    internal string Tokens { get; init; } = "";
}
