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

    [LoggerMessage(12, LogLevel.Warning, "The queue of {Action} cannot be read. The worker keeps trying. {Cause}")]
    public static partial void QueueUnreadable(this ILogger logger, Exception exception, string action, string cause);

    [LoggerMessage(
        40,
        LogLevel.Warning,
        "The history of deliveries is out of reach, so a restart or a crash can use up a message's retries. {Cause}"
    )]
    public static partial void HistoryUnusable(this ILogger logger, string cause);

    [LoggerMessage(
        41,
        LogLevel.Warning,
        "If a stream is deleted or restored, an acknowledgement can land on another message. {Cause}"
    )]
    public static partial void AcksUnchecked(this ILogger logger, string cause);

    [LoggerMessage(42, LogLevel.Error, "A message of {Action} cannot become a dead letter, and stays queued. {Cause}")]
    public static partial void NotBuried(this ILogger logger, string action, string cause);

    [LoggerMessage(43, LogLevel.Error, "Durable messages are at risk. {Cause}")]
    public static partial void StreamAtRisk(this ILogger logger, string cause);
}
