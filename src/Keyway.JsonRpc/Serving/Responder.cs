using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Text;
using Microsoft.Extensions.Logging;

namespace Keyway.JsonRpc;

/// <summary>Answers one request or notification, whatever carried it. It never throws.</summary>
internal sealed class Responder(
    Gate? gate,
    JsonRpcOptions options,
    ILogger logger,
    Func<RemoteCaller>? identifyCaller,
    StreamTable? streams
)
{
    /// <summary>Appends the response, or nothing for a notification.</summary>
    /// <param name="message">The message.</param>
    /// <param name="output">An empty buffer.</param>
    /// <param name="cancellation">Cancels the handler, and later its stream.</param>
    [AsyncMethodBuilder(typeof(PoolingAsyncValueTaskMethodBuilder))]
    public async ValueTask RespondAsync(RpcMessage message, PooledBuffer output, CancellationTokenSource cancellation)
    {
        RpcWriter.StartResponse(output, message.Id, "result"u8);
        int start = output.Length;
        RpcError? error = message.Fault;
        if (error is null && gate?.Find(message.Method) is { } action)
        {
            using Activity? activity = ServerSpans.Start(
                action.Action,
                JsonRpcConnection.SystemName,
                message.TraceParent,
                message.TraceState
            );
            if (await ServeAsync(action, message, output, cancellation).ConfigureAwait(false) is { } fault)
            {
                error = RpcError.From(Params.WithName(fault, message.Params, action));
                ServerSpans.MarkFailed(activity, fault);
            }
        }
        else if (error is null)
        {
            error =
                streams is not null && message.Method.SequenceEqual(RpcWriter.NextMethod.EncodedUtf8Bytes)
                    ? await streams
                        .WriteNextAsync(Params.Argument(message.Params, "token"), output, cancellation.Token)
                        .ConfigureAwait(false)
                    : Unknown(message);
        }

        if (error is null && output.Length >= options.Json.MaxMessageSize)
        {
            error = RpcError.From(
                WireError.Refused(
                    RefusalReason.TooLarge,
                    "The call ran, but its result cannot be sent. " + JsonText.TooLarge(options.Json.MaxMessageSize)
                )
            );
        }

        Finish(message, output, start, error);
    }

    [AsyncMethodBuilder(typeof(PoolingAsyncValueTaskMethodBuilder<>))]
    private async ValueTask<WireError?> ServeAsync(
        ServedAction action,
        RpcMessage message,
        PooledBuffer output,
        CancellationTokenSource cancellation
    )
    {
        try
        {
            cancellation.Token.ThrowIfCancellationRequested();
            RemoteCaller caller = identifyCaller?.Invoke() ?? RemoteCaller.Unknown;
            Admission admission = await gate!.AdmitAsync(action, caller).ConfigureAwait(false);
            if (admission.Refusal is { } refusal)
            {
                return refusal;
            }

            if (action.Action.ItemType is not null && (streams is null || message.IsNotification))
            {
                return new(
                    ErrorKind.InvalidMessage,
                    $"{action.Action} is a stream, which needs a request with an id on a lasting connection."
                );
            }

            ReadOnlySpan<byte> content = Params.ToContent(message, action, options.WrapParams, out WireError? misfit);
            if (misfit is not null)
            {
                return misfit;
            }

            CallOutcome outcome = await admission
                .RunAsync(content, "/params", output, cancellation.Token)
                .ConfigureAwait(false);
            if (outcome.Stream is not { } stream)
            {
                return outcome.Error;
            }

            return await streams!
                .OpenAsync(stream, RequestId.From(message.Id), cancellation, output)
                .ConfigureAwait(false);
        }
        catch (Exception exception)
        {
            return action.Explain(exception, cancellation.Token);
        }
    }

    private RpcError Unknown(RpcMessage message) =>
        RpcError.MethodNotFound(
            !message.IsNotification
            && gate?.UnknownAction(Encoding.UTF8.GetString(message.Method)) is { Suggestion: not null } unknown
                ? unknown.Message
                : null
        );

    private void Finish(RpcMessage message, PooledBuffer output, int start, RpcError? error)
    {
        if (message.IsNotification)
        {
            output.Truncate(0);

            // Nobody else will hear of it. Unknown ones are common and harmless, and unexpected exceptions are logged already.
            if (error?.Data is { } fault)
            {
                logger.Unheard(ErrorText.Tame(Encoding.UTF8.GetString(message.Method)), fault);
            }
        }
        else if (error is null)
        {
            output.Append(output.Length == start ? "null}"u8 : "}"u8);
        }
        else
        {
            output.Truncate(0);
            error.WriteResponse(output, error.IsParseError ? default : message.Id);
        }
    }
}
