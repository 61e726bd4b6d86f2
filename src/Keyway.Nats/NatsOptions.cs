namespace Keyway.Nats;

/// <summary>Where a schema is on NATS. Callers, queues and workers must agree on the prefix and the JSON.</summary>
public class NatsOptions
{
    // JetStream allows no more.
    private const int MostReplicas = 5;

    /// <summary>
    /// What all subjects start with: letters, digits, <c>_</c> and <c>-</c>, in tokens joined by dots. The default is
    /// the schema's name in lower case.
    /// </summary>
    public string? Prefix
    {
        get;
        init
        {
            if (value is not null && !IsValidPrefix(value))
            {
                string shown = ErrorText.Tame(value);
                throw new ArgumentException(
                    $"\"{shown}\" is no prefix. It is letters, digits, _ and -, in tokens joined by dots.",
                    nameof(Prefix)
                );
            }

            field = value;
        }
    }

    /// <summary>
    /// The serializer's options, and the limits on a message's size and depth. The server's own limit on size holds
    /// too.
    /// </summary>
    public JsonSettings Json { get; init; } = JsonSettings.Default;

    /// <summary>
    /// How long a call waits for its result, and how long an enqueue waits for the server. When a call times out, its
    /// handler's token is cancelled too. The default is 30 seconds.
    /// </summary>
    public TimeSpan Timeout
    {
        get;
        init => field = ValidDuration(value);
    } = CallHeaders.DefaultTimeout;

    /// <summary>
    /// Whether <see cref="NatsQueue{TSchema}.WithHeader"/> accepts a header that usually holds credentials, such as
    /// Authorization, Cookie or X-Api-Key. Whoever can read the queue or its dead letters can then read them. The
    /// default is false. A container's queue has the options of the schema's first AddNatsDispatcher or AddNatsWorker.
    /// </summary>
    public bool AllowStoredCredentials { get; init; }

    /// <summary>
    /// On how many nodes of a cluster JetStream keeps each durable message, from 1 to 5. An existing stream that has
    /// fewer replicas is given this many. The default is 1.
    /// </summary>
    public int Replicas
    {
        get;
        init
        {
            ArgumentOutOfRangeException.ThrowIfLessThan(value, 1);
            ArgumentOutOfRangeException.ThrowIfGreaterThan(value, MostReplicas);
            field = value;
        }
    } = 1;

    /// <summary>
    /// The JetStream domain that stores the durable messages, such as the hub of a leaf node. By default, it is the
    /// domain of the server that the client is connected to.
    /// </summary>
    public string? JetStreamDomain
    {
        get;
        init
        {
            if (value is not null && !IsPlainToken(value))
            {
                throw new ArgumentException(
                    $"\"{ErrorText.Tame(value)}\" is no domain. It is letters, digits, _ and -.",
                    nameof(JetStreamDomain)
                );
            }

            field = value;
        }
    }

    /// <summary>
    /// Whether to accept a stream or a consumer whose settings can drop confirmed messages, such as memory storage or a
    /// maximum age. The default is false, so enqueuers and workers refuse such settings.
    /// </summary>
    public bool AllowMessageLoss { get; init; }

    /// <summary>Gives the value back if timers can count it. Otherwise it throws.</summary>
    private protected static TimeSpan ValidDuration(TimeSpan value)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(value, TimeSpan.FromMilliseconds(1));
        ArgumentOutOfRangeException.ThrowIfGreaterThan(value, TimeSpan.FromMilliseconds(int.MaxValue));
        return value;
    }

    private static bool IsValidPrefix(string prefix) => prefix.Split('.').All(IsPlainToken);

    private static bool IsPlainToken(string token) => token.Length > 0 && Subjects.Escape(token) == token;
}
