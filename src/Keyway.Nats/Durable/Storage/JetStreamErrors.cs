using NATS.Client.Core;
using NATS.Client.JetStream;
using NATS.Client.JetStream.Models;

namespace Keyway.Nats;

/// <summary>Tells what the exceptions of the JetStream client mean, and turns them into Keyway's exceptions.</summary>
internal static class JetStreamErrors
{
    private const int NotFoundStatus = 404;

    // JetStream's own error codes.
    private const int Unavailable = 10008;
    private const int TooFewNodes = 10023;
    private const int NotEnabledForAccount = 10039;
    private const int MessageTooLarge = 10054;
    private const int StreamNameTaken = 10058;
    private const int NotEnabled = 10076;
    private const int HeadersTooLarge = 10097;
    private const int StreamOffline = 10118;
    private const int ConsumerOffline = 10119;
    private const int TooManyPendingAcks = 10121;
    private const int IdInProcess = 10158;

    /// <summary>Whether the stream, the consumer or the message that was asked for does not exist.</summary>
    public static bool IsNotFound(NatsJSApiException exception) => exception.Error.Code == NotFoundStatus;

    public static bool IsStreamNameTaken(NatsJSApiException exception) => exception.Error.ErrCode == StreamNameTaken;

    /// <summary>Whether a consumer's max_ack_pending is above a limit of the server, account or stream.</summary>
    public static bool IsPastPendingLimit(NatsJSApiException exception) =>
        exception.Error.ErrCode == TooManyPendingAcks;

    /// <summary>
    /// Whether a replicated stream has noted the message's id, but has stored no message under it. That message may be
    /// on its way, or may have been refused. Version 2.10 of the server calls this a duplicate, with sequence number 0.
    /// </summary>
    public static bool IsIdPending(PubAckResponse answer) =>
        answer is { Duplicate: true, Seq: 0 } or { Error.ErrCode: IdInProcess };

    public static TransportException IdStaysPending(string stream) =>
        new(
            TransportFault.Timeout,
            $"The stream {stream} has not confirmed an earlier message with the same id, and may have refused it. "
                + "Try again with the same id. The stream forgets an id after its duplicate_window, two minutes by default."
        );

    /// <summary>Whether JetStream gave no answer, or answered only that it is unavailable for now.</summary>
    public static bool IsUnanswered(NatsException exception)
    {
        return exception
            is NatsJSPublishNoResponseException
                or NatsJSApiNoResponseException
                or NatsNoReplyException
                or NatsNoRespondersException
                or NatsTimeoutException
                or NatsJSApiException { Error.ErrCode: Unavailable or StreamOffline or ConsumerOffline };
    }

    /// <summary>Whether asking again soon may help, as it does during an election or while a stream gains replicas.</summary>
    public static bool MayPassSoon(NatsException exception) =>
        exception is NatsNoReplyException or NatsJSApiException { Error.ErrCode: Unavailable or TooFewNodes };

    /// <summary>Says in sentences why a request about a stream has failed.</summary>
    public static string Explain(NatsException exception, JetStreamApi api, string stream)
    {
        if (exception is NatsNoRespondersException or NatsJSApiException { Error.ErrCode: NotEnabled })
        {
            return NoJetStream(api);
        }

        if (exception is NatsJSApiException { Error.ErrCode: NotEnabledForAccount })
        {
            return "Durable messages need JetStream, which is not enabled for this user's account.";
        }

        if (IsUnanswered(exception))
        {
            return NoAnswer(stream);
        }

        if (exception is NatsJSApiException refusal)
        {
            return $"JetStream refused a request for the stream {stream}: {refusal.Error.Description}.";
        }

        return exception.Message;
    }

    /// <summary>The error for an operation that was still unanswered at its deadline.</summary>
    public static TransportException TimedOut(OperationCanceledException cause, JetStreamApi api, string stream)
    {
        if (!api.Connection.IsOpen())
        {
            const string NoConnection = "JetStream did not answer in time, because the connection to it is down.";
            return new TransportException(TransportFault.Timeout, NoConnection, cause);
        }

        bool mayBeElsewhere = api.Connection.ServerInfo?.Cluster is not null;
        bool hasJetStream = mayBeElsewhere || api.Connection.ServerInfo?.JetStreamAvailable == true;
        string message = hasJetStream ? NoAnswer(stream) : NoJetStream(api);
        if (api.Context.Opts.Domain is { } domain)
        {
            message = $"{NoAnswer(stream)} Or the JetStream domain {domain} may be out of reach.";
        }

        return new TransportException(TransportFault.Timeout, message, cause);
    }

    public static KeywayException Translate(NatsException exception, JetStreamApi api, string stream)
    {
        if (exception is NatsPayloadTooLargeException)
        {
            return new RefusedException(RefusalReason.TooLarge, api.Connection.TooLargeText());
        }

        string message = Explain(exception, api, stream);
        if (IsUnanswered(exception) || exception is PublishDeniedException)
        {
            return new TransportException(TransportFault.Timeout, message, exception);
        }

        if (exception is NatsJSApiException refusal)
        {
            bool isTooLarge = refusal.Error.ErrCode is MessageTooLarge or HeadersTooLarge;
            return new RefusedException(isTooLarge ? RefusalReason.TooLarge : RefusalReason.Busy, message);
        }

        return new TransportException(TransportFault.Disconnected, message, exception);
    }

    private static string NoAnswer(string stream) =>
        $"JetStream does not answer for the stream {stream}. The node that holds it may be down, "
        + "or most of the nodes that hold its replicas.";

    private static string NoJetStream(JetStreamApi api) =>
        api.Context.Opts.Domain is { } domain
            ? $"No server of the JetStream domain {domain} answers. Check JetStreamDomain in the options."
            : "A durable message needs JetStream, but no server has it. Start nats-server with -js.";
}
