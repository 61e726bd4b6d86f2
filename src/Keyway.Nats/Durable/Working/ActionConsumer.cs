using System.Text.Json.Nodes;

namespace Keyway.Nats;

/// <summary>
/// What a worker must know of an action's JetStream consumer. A consumer is the server's record of which messages have
/// been delivered and acknowledged. Workers that share a consumer share its messages.
/// </summary>
internal sealed class ActionConsumer(string stream, JsonObject settings, long pendingAcks)
{
    public string Stream => stream;

    public string Name { get; } = settings.Text("durable_name");

    /// <summary>How long the server waits for a sign of life before it delivers a message again.</summary>
    public TimeSpan ClaimTimeout { get; } = ShortestWait(settings);

    /// <summary>The most messages that one pull may ask for.</summary>
    public int LargestPull { get; } = Math.Min(Limit(settings, "max_batch"), Limit(settings, "max_ack_pending"));

    /// <summary>The longest time that one pull may wait for messages.</summary>
    public TimeSpan LongestPull { get; } =
        settings.Number("max_expires") > 0 ? settings.Duration("max_expires") : TimeSpan.MaxValue;

    /// <summary>Whether the server deletes the consumer when it is idle, and so forgets what was acknowledged.</summary>
    public bool MayExpire { get; } = settings.Number("inactive_threshold") > 0;

    /// <summary>Whether the consumer was at its max_ack_pending when it was opened, and so kept new messages back.</summary>
    public bool WasFull { get; } = pendingAcks >= Limit(settings, "max_ack_pending");

    private static int Limit(JsonObject settings, string name)
    {
        long limit = settings.Number(name);
        return limit > 0 ? (int)Math.Min(limit, int.MaxValue) : int.MaxValue;
    }

    // An operator's "backoff" gives each delivery a wait of its own, in place of "ack_wait".
    private static TimeSpan ShortestWait(JsonObject settings)
    {
        JsonArray backoff = settings["backoff"]?.AsArray() ?? [];
        long shortest = backoff.Select(wait => (long)wait!).Append(settings.Number("ack_wait")).Min();
        return JetStreamSettings.FromNanoseconds(shortest);
    }
}
