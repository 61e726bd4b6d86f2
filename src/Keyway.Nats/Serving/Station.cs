using System.Diagnostics;
using System.Runtime.CompilerServices;
using Microsoft.Extensions.Logging;
using NATS.Client.Core;

namespace Keyway.Nats;

/// <summary>What the parts of one worker share: its settings, and the way into a handler and back to a caller.</summary>
internal sealed record Station(
    INatsConnection Connection,
    NatsWorkerOptions Options,
    Subjects Subjects,
    string Service,
    Gate Gate,
    Work Work
)
{
    public static readonly WireError ShutDown = WireError.Refused(RefusalReason.Busy, "The worker is shutting down.");

    /// <summary>The client drops the payload of such a message, so no handler may run for it.</summary>
    public static readonly WireError BadHeaders = new(
        ErrorKind.InvalidMessage,
        "The message's headers cannot be read."
    );

    public ILogger Logger => Gate.Logger;

    /// <summary>It never throws.</summary>
    [AsyncMethodBuilder(typeof(PoolingAsyncValueTaskMethodBuilder<>))]
    public async ValueTask<CallOutcome> ServeAsync(
        ServedAction action,
        PooledBuffer? content,
        NatsHeaders? headers,
        PooledBuffer? output,
        CancellationToken cancellationToken
    )
    {
        using Activity? activity = Wire.StartServer(action.Action, headers);
        // A NATS message does not say who sent it.
        Admission admission = await Gate.AdmitAsync(action, RemoteCaller.Unknown).ConfigureAwait(false);
        CallOutcome outcome;
        if (admission.Refusal is null && content?.Length > Options.Json.MaxMessageSize)
        {
            outcome = CallOutcome.Failed(
                WireError.Refused(RefusalReason.TooLarge, JsonText.TooLarge(Options.Json.MaxMessageSize))
            );
        }
        else
        {
            outcome = await admission
                .RunAsync(content is null ? default : content.Span, contentPointer: "", output, cancellationToken)
                .ConfigureAwait(false);
        }

        if (outcome.Error is { } error)
        {
            ServerSpans.MarkFailed(activity, error);
        }

        return outcome;
    }

    /// <summary>Sends the output, or the error in its place. Gives false if the output did not go. It never throws.</summary>
    [AsyncMethodBuilder(typeof(PoolingAsyncValueTaskMethodBuilder<>))]
    public async ValueTask<bool> ReplyAsync(
        string subject,
        PooledBuffer output,
        WireError? error,
        NatsHeaders? headers = null
    )
    {
        try
        {
            headers = error is null ? headers : Wire.WriteError(output, error);
            await Connection
                .PublishAsync(subject, output.Memory, headers, serializer: Wire.Writer)
                .ConfigureAwait(false);
            return true;
        }
        catch (NatsPayloadTooLargeException)
            when (error is not { Kind: ErrorKind.Refused, Reason: RefusalReason.TooLarge })
        {
            await ReplyAsync(
                    subject,
                    output,
                    WireError.Refused(
                        RefusalReason.TooLarge,
                        "The call ran, but its answer cannot be sent. " + Wire.TooLarge(Connection)
                    )
                )
                .ConfigureAwait(false);
        }
        catch (Exception exception)
            when (exception is NatsException or ObjectDisposedException or OperationCanceledException)
        {
            Logger.NotHandled($"Its answer could not be sent. {exception.Message}");
        }

        return false;
    }
}
