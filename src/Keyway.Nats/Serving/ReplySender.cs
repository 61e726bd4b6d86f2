using System.Runtime.CompilerServices;
using Microsoft.Extensions.Logging;
using NATS.Client.Core;

namespace Keyway.Nats;

/// <summary>Sends a worker's replies to its callers. A reply that cannot be sent never causes an exception.</summary>
internal sealed class ReplySender(INatsConnection connection, ILogger logger)
{
    /// <summary>Sends the output, or the error in its place. Gives false if that reply did not go out.</summary>
    /// <param name="replyTo">The subject on which the caller waits.</param>
    /// <param name="output">The payload. If there is an error, the error is written over it.</param>
    /// <param name="error">The error to send, or null to send the output.</param>
    /// <param name="headers">The headers for the output. An error has its own headers.</param>
    [AsyncMethodBuilder(typeof(PoolingAsyncValueTaskMethodBuilder<>))]
    public async ValueTask<bool> SendAsync(
        string replyTo,
        PooledBuffer output,
        WireError? error,
        NatsHeaders? headers = null
    )
    {
        try
        {
            if (error is not null)
            {
                headers = ErrorReplies.Write(output, error);
            }

            await connection
                .PublishAsync(replyTo, output.Memory, headers, serializer: RawPayloads.Writer)
                .ConfigureAwait(false);
            return true;
        }
        catch (NatsPayloadTooLargeException) when (!IsTooLargeRefusal(error))
        {
            // A short error is sent in place of the answer that is too large. If that error is too large as well, the
            // "when" above ends the recursion.
            string reason = "The call ran, but its answer cannot be sent. " + connection.TooLargeText();
            await SendAsync(replyTo, output, WireError.Refused(RefusalReason.TooLarge, reason)).ConfigureAwait(false);
            return false;
        }
        catch (Exception exception)
            when (exception is NatsException or ObjectDisposedException or OperationCanceledException)
        {
            logger.NotHandled($"Its answer could not be sent. {exception.Message}");
            return false;
        }
    }

    private static bool IsTooLargeRefusal(WireError? error) =>
        error is { Kind: ErrorKind.Refused, Reason: RefusalReason.TooLarge };
}
