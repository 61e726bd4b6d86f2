namespace Keyway.Nats;

/// <summary>Where a schema is on NATS. Callers, queues and workers must agree on the prefix and the JSON.</summary>
public class NatsOptions
{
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
