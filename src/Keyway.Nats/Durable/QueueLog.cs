using Microsoft.Extensions.Logging;

namespace Keyway.Nats;

/// <summary>
/// The log entries of workers that serve durable messages. No entry holds a message's content or a header's value.
/// </summary>
internal static partial class QueueLog
{
    [LoggerMessage(10, LogLevel.Error, "A message of {Action} is a dead letter, after {Attempts} attempts.")]
    public static partial void Buried(this ILogger logger, string action, int attempts);

    [LoggerMessage(
        11,
        LogLevel.Warning,
        "The outcome of a message of {Action} did not reach the server, so it will be delivered again."
    )]
    public static partial void NotSettled(this ILogger logger, Exception exception, string action);

    [LoggerMessage(12, LogLevel.Warning, "The queue of {Action} cannot be read. The worker keeps trying.")]
    public static partial void QueueUnreadable(this ILogger logger, Exception exception, string action);
}
