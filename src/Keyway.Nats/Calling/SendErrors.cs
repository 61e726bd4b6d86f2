using NATS.Client.Core;

namespace Keyway.Nats;

/// <summary>
/// Turns what goes wrong on the way to a worker and back into Keyway's exceptions, for one action. An error that the
/// worker itself sends is another matter, which <see cref="ErrorReplies"/> reads.
/// </summary>
internal sealed class SendErrors(INatsConnection connection, NatsOptions options, Subjects subjects, ActionInfo action)
{
    private readonly string _actionSubject = subjects.Live(action);

    /// <summary>
    /// Whether an exception of the NATS client is a failure that <see cref="Translate"/> must convert. Any other
    /// exception reaches the caller unchanged.
    /// </summary>
    public static bool IsTransportFailure(Exception exception, CancellationToken callerToken) =>
        exception is NatsException || IsTimeout(exception, callerToken);

    /// <summary>Gives the exception that the caller gets for a transport failure.</summary>
    /// <param name="exception">What the NATS client threw.</param>
    /// <param name="subject">Where the message was sent: the action's subject, or that of an open stream.</param>
    /// <param name="callerToken">The token that the caller passed.</param>
    public KeywayException Translate(Exception exception, string subject, CancellationToken callerToken)
    {
        if (exception is NatsNoRespondersException)
        {
            return NobodyListens(exception, subject);
        }

        if (exception is NatsPayloadTooLargeException)
        {
            return new RefusedException(RefusalReason.TooLarge, connection.TooLargeText());
        }

        if (IsTimeout(exception, callerToken))
        {
            string milliseconds = CallHeaders.FormatTimeout(options.Timeout);
            string message = $"{action} got no answer within {milliseconds} ms (Timeout).";
            return new TransportException(TransportFault.Timeout, message, exception);
        }

        return new TransportException(
            TransportFault.Disconnected,
            $"{action} got no answer. {exception.Message}",
            exception
        );
    }

    /// <summary>Throws if a response is damaged, is too large, or only says that nobody listens.</summary>
    public void ThrowIfUnusable(in NatsMsg<PooledBuffer> response, string subject)
    {
        if (response.Error is { } damage)
        {
            string message = $"The reply to {action} cannot be read. {damage.Message}";
            throw new TransportException(TransportFault.BadReply, message, damage);
        }

        if (response.HasNoResponders)
        {
            throw NobodyListens(new NatsNoRespondersException(), subject);
        }

        if (response.Data?.Length > options.Json.MaxMessageSize)
        {
            string reason = JsonText.TooLarge(options.Json.MaxMessageSize);
            throw new TransportException(TransportFault.BadReply, $"The reply to {action} was not read. {reason}");
        }
    }

    private static bool IsTimeout(Exception exception, CancellationToken callerToken)
    {
        // A cancellation that the caller did not ask for comes from one of the NATS client's own timers.
        bool endedTheWait = exception is NatsNoReplyException or NatsTimeoutException or OperationCanceledException;
        return endedTheWait && !callerToken.IsCancellationRequested;
    }

    private TransportException NobodyListens(Exception cause, string subject)
    {
        bool wasForOpenStream = subject != _actionSubject;
        if (wasForOpenStream)
        {
            return new TransportException(
                TransportFault.Disconnected,
                $"The worker no longer has the stream of {action}. It has stopped, or the stream stood idle too long.",
                cause
            );
        }

        string message = $"No worker serves {action}: nobody listens on {subject}.";
        return new TransportException(TransportFault.NoWorker, message, cause) { Unserved = action };
    }
}
