namespace Keyway.Nats;

/// <summary>What a worker serves, and its limits.</summary>
public sealed class NatsWorkerOptions : NatsOptions
{
    internal static readonly TimeSpan DefaultClaimTimeout = TimeSpan.FromSeconds(30);

    /// <summary>
    /// The paths to serve, with an empty string for the root. By default, every action that has a handler in this
    /// process.
    /// </summary>
    public IReadOnlyList<string>? Paths { get; init; }

    /// <summary>
    /// The name of the service that this worker belongs to. An event reaches one worker of each service. The default is
    /// the application's name.
    /// </summary>
    public string? Service
    {
        get;
        init
        {
            if (value is "")
            {
                throw new ArgumentException("A service's name cannot be empty.", nameof(Service));
            }

            field = value;
        }
    }

    /// <summary>
    /// The most calls and events that are handled at once. Durable messages have a separate limit of the same size. The
    /// default is 128.
    /// </summary>
    public int MaxConcurrentCalls
    {
        get;
        init => field = Limits.Positive(value);
    } = 128;

    /// <summary>
    /// The most calls and events that may wait for their turn. Past this limit, a call is refused as busy and an event
    /// is dropped. The default is 2,048.
    /// </summary>
    public int MaxQueuedCalls
    {
        get;
        init => field = Limits.Positive(value);
    } = 2048;

    /// <summary>The most calls that may be streaming their results at once. The default is 1,024.</summary>
    public int MaxOpenStreams
    {
        get;
        init => field = Limits.Positive(value);
    } = 1024;

    /// <summary>How long a stream stays open while its caller asks for no item. The default is 2 minutes.</summary>
    public TimeSpan StreamIdleTimeout
    {
        get;
        init => field = ValidDuration(value);
    } = TimeSpan.FromMinutes(2);

    /// <summary>
    /// Whether the worker also handles what <see cref="NatsQueue{TSchema}"/> enqueues. The server needs JetStream.
    /// </summary>
    public bool Durable { get; init; }

    /// <summary>
    /// How long a worker may be silent before its durable messages go to another worker. A running handler keeps its
    /// message however long it takes. Give all workers the same value. The default is 30 seconds.
    /// </summary>
    public TimeSpan ClaimTimeout
    {
        get;
        init => field = ValidDuration(value);
    } = DefaultClaimTimeout;

    /// <summary>
    /// How long the handler of a durable message may run. After that time its token is cancelled, and the attempt counts
    /// as failed even if the handler goes on. By default there is no limit.
    /// </summary>
    public TimeSpan? HandlerTimeout
    {
        get;
        init => field = value is { } limit ? ValidDuration(limit) : null;
    }

    /// <summary>
    /// The wait before each retry of a durable message. If the last retry fails too, the message becomes a dead letter.
    /// The default is 1 s, 5 s, 30 s, 2 min and 10 min.
    /// </summary>
    public IReadOnlyList<TimeSpan> RetryDelays
    {
        get;
        init => field = [.. value.Select(ValidDuration)];
    } =
    [
        TimeSpan.FromSeconds(1),
        TimeSpan.FromSeconds(5),
        TimeSpan.FromSeconds(30),
        TimeSpan.FromMinutes(2),
        TimeSpan.FromMinutes(10),
    ];
}
