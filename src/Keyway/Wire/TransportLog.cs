using Microsoft.Extensions.Logging;

namespace Keyway;

/// <summary>The log entries that all transports share. No entry holds a call's content.</summary>
internal static partial class TransportLog
{
    /// <summary>
    /// The logger for programs that have set up none. A remote caller learns nothing of an unexpected exception, so
    /// the exception must be written somewhere.
    /// </summary>
    public static readonly ILogger StandardError = new StandardErrorLogger();

    [LoggerMessage(1, LogLevel.Error, "The handler of {Action} failed.")]
    public static partial void HandlerFailed(this ILogger logger, Exception exception, string action);

    [LoggerMessage(2, LogLevel.Warning, "A message was not handled. {Reason}")]
    public static partial void NotHandled(this ILogger logger, string reason);

    [LoggerMessage(
        3,
        LogLevel.Warning,
        "{Action} failed with {Code}, but its caller gets no details, "
            + "because it does not declare that code with [Failure<{Details}>]."
    )]
    public static partial void DetailsDropped(this ILogger logger, string action, string code, string details);

    // The level is below Warning, because a webhook's sender often adds new kinds of message, and anybody can post to
    // a webhook.
    [LoggerMessage(4, LogLevel.Information, "A webhook's delivery reached no action. {Reason}")]
    public static partial void DeliveryPassedOver(this ILogger logger, string reason);

    [LoggerMessage(5, LogLevel.Error, "The authorization of {Action} failed, so its handler did not run.")]
    public static partial void CheckFailed(this ILogger logger, Exception exception, string action);

    [LoggerMessage(
        6,
        LogLevel.Error,
        "{Action} is refused to every caller from outside, because the guard {Guard} cannot be enforced there. "
            + "Put that attribute on the action's method."
    )]
    public static partial void GuardMisplaced(this ILogger logger, string action, string guard);

    [LoggerMessage(
        20,
        LogLevel.Warning,
        "No notification has been handled for {Time} (NotificationTimeout), so calls end without waiting for it. "
            + "Its handler may be waiting for one of those calls, or for a lock that the caller holds."
    )]
    public static partial void CallsOvertookNotification(this ILogger logger, TimeSpan time);

    /// <summary>Logs an error that has no caller to go to, such as that of a notification.</summary>
    public static void Unheard(this ILogger logger, string action, WireError error)
    {
        if (error.Kind == ErrorKind.Failure)
        {
            // A failure's message may quote content, so only its code is logged.
            logger.NotHandled($"{action} failed with {ErrorText.Tame(error.Code!)}.");
            return;
        }

        logger.NotHandled($"{action}: {error.Message}");
    }

    private sealed class StandardErrorLogger : ILogger
    {
        public IDisposable? BeginScope<TState>(TState state)
            where TState : notnull => null;

        public bool IsEnabled(LogLevel logLevel) => logLevel >= LogLevel.Warning;

        public void Log<TState>(
            LogLevel logLevel,
            EventId eventId,
            TState state,
            Exception? exception,
            Func<TState, Exception?, string> formatter
        )
        {
            string message = formatter(state, exception);
            Console.Error.WriteLine($"Keyway: {message} {exception}".TrimEnd());
        }
    }
}
