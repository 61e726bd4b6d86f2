namespace Keyway.Nats;

/// <summary>How a delivery of a durable message ends. <see cref="SettlementRules"/> chooses the case.</summary>
internal abstract record Settlement
{
    private Settlement() { }

    /// <summary>The message is done with, and is not delivered again.</summary>
    public sealed record Acknowledge : Settlement;

    /// <summary>The message is delivered again after a delay, to this worker or another.</summary>
    public sealed record RetryAfter(TimeSpan Delay) : Settlement;

    /// <summary>The message is given up, and is kept as a dead letter with this reason.</summary>
    public sealed record MoveToDeadLetters(string Reason) : Settlement;
}
