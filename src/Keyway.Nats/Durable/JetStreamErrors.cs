using NATS.Client.Core;
using NATS.Client.JetStream;

namespace Keyway.Nats;

/// <summary>Tells what the exceptions of the JetStream client mean, and turns them into Keyway's exceptions.</summary>
internal static class JetStreamErrors
{
    // JetStream's own error codes.
    private const int Unavailable = 10008;
    private const int MessageTooLarge = 10054;
    private const int StreamNotFound = 10059;
    private const int HeadersTooLarge = 10097;

    public static bool IsMissingStream(NatsJSApiException exception) => exception.Error.ErrCode == StreamNotFound;

    /// <summary>Whether JetStream gave no answer, or answered only that it is unavailable for now.</summary>
    public static bool IsUnanswered(NatsException exception)
    {
        return exception
            is NatsJSPublishNoResponseException
                or NatsJSApiNoResponseException
                or NatsNoReplyException
                or NatsNoRespondersException
                or NatsTimeoutException
                or NatsJSApiException { Error.ErrCode: Unavailable };
    }

    public static TransportException TimedOut(Exception cause)
    {
        const string Message =
            "JetStream did not answer in time. "
            + "The server may be down, may lack JetStream, or may not permit this user the subject.";
        return new TransportException(TransportFault.Timeout, Message, cause);
    }

    public static KeywayException Translate(NatsException exception, INatsConnection connection)
    {
        if (IsUnanswered(exception))
        {
            return TimedOut(exception);
        }

        if (exception is NatsPayloadTooLargeException)
        {
            return new RefusedException(RefusalReason.TooLarge, connection.TooLargeText());
        }

        if (exception is NatsJSApiException refusal)
        {
            bool isTooLarge = refusal.Error.ErrCode is MessageTooLarge or HeadersTooLarge;
            RefusalReason reason = isTooLarge ? RefusalReason.TooLarge : RefusalReason.Busy;
            return new RefusedException(reason, $"JetStream refused: {refusal.Error.Description}.");
        }

        return new TransportException(TransportFault.Disconnected, exception.Message, exception);
    }
}
