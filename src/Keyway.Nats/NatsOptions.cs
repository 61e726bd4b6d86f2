namespace Keyway.Nats;

/// <summary>Where a schema is on NATS. Callers, queues and workers must agree on the prefix and the JSON.</summary>
public class NatsOptions
{
    /// <summary>What all subjects start with: letters, digits, <c>_</c> and <c>-</c>, in tokens joined by dots. The default is the schema's name in lower case.</summary>
    public string? Prefix
    {
        get;
        init =>
            field =
                value is null || value.Split('.').All(token => token.Length > 0 && Subjects.Escape(token) == token)
                    ? value
                    : throw new ArgumentException(
                        $"\"{ErrorText.Tame(value)}\" is no prefix. It is letters, digits, _ and -, in tokens joined by dots.",
                        nameof(Prefix)
                    );
    }

    /// <summary>The serializer's options, and the limits on a message's size and depth. The server's own limit on size holds too.</summary>
    public JsonSettings Json { get; init; } = JsonSettings.Default;

    /// <summary>How long a call waits for its result, and an enqueue for the server. The handler's token is cancelled then too. The default is 30 seconds.</summary>
    public TimeSpan Timeout
    {
        get;
        init => field = Bounded(value);
    } = Wire.UsualTimeout;

    private protected static TimeSpan Bounded(TimeSpan value)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(value, TimeSpan.FromMilliseconds(1));
        ArgumentOutOfRangeException.ThrowIfGreaterThan(value, TimeSpan.FromMilliseconds(int.MaxValue));
        return value;
    }
}

/// <summary>What a worker serves, and its limits.</summary>
public sealed class NatsWorkerOptions : NatsOptions
{
    /// <summary>The paths to serve, with an empty string for the root. By default, every action that has a handler in this process.</summary>
    public IReadOnlyList<string>? Paths { get; init; }

    /// <summary>An event reaches one worker of each service. The default is the application's name.</summary>
    public string? Service
    {
        get;
        init =>
            field = value is ""
                ? throw new ArgumentException("A service's name cannot be empty.", nameof(Service))
                : value;
    }

    /// <summary>The most calls and events that are handled at once, and likewise the most durable messages. The default is 128.</summary>
    public int MaxConcurrentCalls
    {
        get;
        init => field = Limits.Positive(value);
    } = 128;

    /// <summary>The most calls and events that may wait for their turn. Past it, a call is refused as busy and an event is dropped. The default is 2,048.</summary>
    public int MaxQueuedCalls
    {
        get;
        init => field = Limits.Positive(value);
    } = 2048;

    /// <summary>The most streams that may be open. The default is 1,024.</summary>
    public int MaxOpenStreams
    {
        get;
        init => field = Limits.Positive(value);
    } = 1024;

    /// <summary>How long a stream stays open while its caller asks for no item. The default is 2 minutes.</summary>
    public TimeSpan StreamIdleTimeout
    {
        get;
        init => field = Bounded(value);
    } = TimeSpan.FromMinutes(2);

    /// <summary>Also handles what <see cref="NatsQueue{TSchema}"/> enqueues. The server needs JetStream.</summary>
    public bool Durable { get; init; }

    /// <summary>
    /// How long after a worker falls silent its durable messages go to another. A running handler keeps its claim
    /// however long it takes. Give all workers the same. The default is 30 seconds.
    /// </summary>
    public TimeSpan ClaimTimeout
    {
        get;
        init => field = Bounded(value);
    } = TimeSpan.FromSeconds(30);

    /// <summary>The wait before each retry of a durable message. After the last, it is a dead letter. The default is 1 s, 5 s, 30 s, 2 min and 10 min.</summary>
    public IReadOnlyList<TimeSpan> RetryDelays
    {
        get;
        init => field = [.. value.Select(Bounded)];
    } =
    [
        TimeSpan.FromSeconds(1),
        TimeSpan.FromSeconds(5),
        TimeSpan.FromSeconds(30),
        TimeSpan.FromMinutes(2),
        TimeSpan.FromMinutes(10),
    ];
}
