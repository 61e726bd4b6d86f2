namespace Keyway.Nats;

/// <summary>How a delivery of a durable message ends. <see cref="SettlementRules"/> chooses the case.</summary>
internal abstract record Settlement
{
    private Settlement() { }

    /// <summary>The message is done with, and is not delivered again.</summary>
    public sealed record Acknowledge : Settlement;

    /// <summary>The message is delivered again after a delay, and its record stays as it is.</summary>
    public sealed record Postpone(TimeSpan Delay) : Settlement;

    /// <summary>This worker is stopping. The message goes to another worker, and has lost none of its attempts.</summary>
    public sealed record HandOver(DeliveryRecord Record) : Settlement;

    /// <summary>The handler has failed. The message is delivered again after a delay.</summary>
    /// <param name="Delay">The wait before the next attempt.</param>
    /// <param name="Record">The message's record, with this failure.</param>
    /// <param name="Reason">What went wrong.</param>
    public sealed record Retry(TimeSpan Delay, DeliveryRecord Record, string Reason) : Settlement;

    /// <summary>The message is given up, and is kept as a dead letter.</summary>
    /// <param name="Record">The message's record, with the last failure.</param>
    /// <param name="Reason">What went wrong.</param>
    public sealed record Bury(DeliveryRecord Record, string Reason) : Settlement;
}
