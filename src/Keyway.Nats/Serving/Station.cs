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
    ILogger Logger,
    Work Work
)
{
    public static readonly WireError ShutDown = WireError.Refused(RefusalReason.Busy, "The worker is shutting down.");

    /// <summary>The client drops the payload of such a message, so no handler may run for it.</summary>
    public static readonly WireError BadHeaders = new(
        ErrorKind.InvalidMessage,
        "The message's headers cannot be read."
    );

    /// <summary>It never throws.</summary>
    [AsyncMethodBuilder(typeof(PoolingAsyncValueTaskMethodBuilder<>))]
    public async ValueTask<Served> ServeAsync(
        ServedAction action,
        PooledBuffer? content,
        NatsHeaders? headers,
        PooledBuffer? output,
        CancellationToken cancellationToken
    )
    {
        using Activity? activity = Wire.StartServer(action.Action, headers);
        Served served =
            action.Action.IsProtected ? new(WireError.Unchecked)
            : content?.Length > Options.Json.MaxMessageSize
                ? new(WireError.Refused(RefusalReason.TooLarge, JsonText.TooLarge(Options.Json.MaxMessageSize)))
            : await action
                .ServeAsync(
                    content is null ? default : content.Span,
                    pointer: "",
                    output,
                    scope: null,
                    cancellationToken
                )
                .ConfigureAwait(false);
        if (served.Error is { } error)
        {
            Telemetry.Fail(activity, error);
        }

        return served;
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
