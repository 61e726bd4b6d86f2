using System.Runtime.CompilerServices;
using System.Text;
using Microsoft.Extensions.Logging;

namespace Keyway.JsonRpc;

/// <summary>
/// Takes one request or notification through the <see cref="Gate"/>, and writes its response. It serves both lasting
/// connections and HTTP POSTs. It never throws: every error becomes a response, or a log entry.
/// </summary>
/// <param name="gate">The way to the handlers, or null if nothing is served.</param>
/// <param name="options">Settings and limits.</param>
/// <param name="logger">Gets the errors of notifications.</param>
/// <param name="identifyCaller">Tells who sent a call, or is null if the transport knows no user.</param>
/// <param name="streams">The connection's open streams, or null for a POST, which cannot keep a stream open.</param>
internal sealed class CallAnswerer(
    Gate? gate,
    JsonRpcOptions options,
    ILogger logger,
    Func<IReadOnlyDictionary<string, string>, RemoteCaller>? identifyCaller,
    StreamTable? streams
)
{
    /// <summary>Handles a call, and appends its response. A notification leaves the output empty.</summary>
    /// <param name="message">The call.</param>
    /// <param name="output">An empty buffer.</param>
    /// <param name="cancellation">Cancels the handler, and later the stream that the handler returned.</param>
    [AsyncMethodBuilder(typeof(PoolingAsyncValueTaskMethodBuilder))]
    public async ValueTask AnswerAsync(RpcMessage message, PooledBuffer output, CancellationTokenSource cancellation)
    {
        // The result is written straight into the response. If the call fails, the response is begun again.
        RpcWriter.StartResponse(output, message.Id, "result"u8);
        int resultStart = output.Length;
        ServedAction? action = FindAction(message);
        using ServerMeasurement? measurement = RpcSpans.MeasureReceived(message, action);
        RpcError? fault = message.Fault ?? CheckHeadersSize(message);
        RpcError? error;
        if (fault is not null)
        {
            error = fault;
        }
        else if (action is not null)
        {
            WireError? failed = await RunActionAsync(action, message, output, cancellation).ConfigureAwait(false);
            error = failed is null ? null : RpcError.From(ParamsMapping.AddNameHint(failed, message.Params, action));
        }
        else if (streams is not null && message.MethodIs(ProtocolMethods.NextItems))
        {
            RequestId token = ProtocolMethods.ReadStreamToken(message);
            error = await streams.WriteNextAsync(token, output, cancellation.Token).ConfigureAwait(false);
        }
        else if (streams is not null && message.MethodIs(ProtocolMethods.AbortStream))
        {
            error = await streams.AbortAsync(ProtocolMethods.ReadStreamToken(message)).ConfigureAwait(false);
        }
        else
        {
            error = await MethodNotFoundAsync(message, cancellation.Token).ConfigureAwait(false);
        }

        error ??= CheckResultSize(output);
        RpcSpans.MarkFailed(measurement, message, error);
        FinishResponse(message, output, resultStart, error);
    }

    /// <summary>Records in telemetry that a call was turned away before it came to <see cref="AnswerAsync"/>.</summary>
    public void MeasureRefused(RpcMessage message, RpcError refusal)
    {
        using ServerMeasurement? measurement = RpcSpans.MeasureReceived(message, FindAction(message));
        RpcSpans.MarkFailed(measurement, message, refusal);
    }

    private ServedAction? FindAction(RpcMessage message) => message.Fault is null ? gate?.Find(message.Method) : null;

    /// <summary>Runs the action, and appends its result or the token of its stream. Gives null on success.</summary>
    [AsyncMethodBuilder(typeof(PoolingAsyncValueTaskMethodBuilder<>))]
    private async ValueTask<WireError?> RunActionAsync(
        ServedAction action,
        RpcMessage message,
        PooledBuffer output,
        CancellationTokenSource cancellation
    )
    {
        try
        {
            // A request that was cancelled while it was queued never starts.
            cancellation.Token.ThrowIfCancellationRequested();
            Admission admission = await gate!.AdmitAsync(action, CallerOf(message)).ConfigureAwait(false);
            WireError? refusal = admission.Refusal ?? CheckStreamCanBeRead(action, message);
            if (refusal is not null)
            {
                return refusal;
            }

            ReadOnlySpan<byte> content = ParamsMapping.ToContent(message, action, options.WrapParams, out var error);
            if (error is not null)
            {
                return error;
            }

            CallOutcome outcome = await admission
                .RunAsync(content, "/params", output, cancellation.Token)
                .ConfigureAwait(false);
            if (outcome.Stream is not { } stream)
            {
                return outcome.Error;
            }

            var id = RequestId.FromJson(message.Id);
            return await streams!.OpenAsync(stream, id, cancellation, output).ConfigureAwait(false);
        }
        catch (Exception exception)
        {
            return action.Explain(exception, cancellation.Token);
        }
    }

    /// <summary>Gives an error if the action returns a stream whose items the caller has no way to ask for.</summary>
    private WireError? CheckStreamCanBeRead(ServedAction action, RpcMessage message)
    {
        bool returnsStream = action.Action.ItemType is not null;
        if (returnsStream && (streams is null || message.IsNotification))
        {
            string reason = $"{action.Action} is a stream, which needs a request with an id on a lasting connection.";
            return new WireError(ErrorKind.InvalidMessage, reason);
        }

        return null;
    }

    private RemoteCaller CallerOf(RpcMessage message) =>
        identifyCaller is null ? gate!.CallerWith(user: null, message.Headers) : identifyCaller(message.Headers);

    private async ValueTask<RpcError> MethodNotFoundAsync(RpcMessage message, CancellationToken cancellationToken)
    {
        // Unknown notifications are common and harmless. An error without a hint has no data, which keeps
        // LogErrorOfNotification from logging it.
        if (message.IsNotification || gate is null)
        {
            return RpcError.MethodNotFound(hint: null);
        }

        string name = Encoding.UTF8.GetString(message.Method);
        try
        {
            UnknownActionException unknown = await gate.UnknownActionAsync(name, CallerOf(message))
                .ConfigureAwait(false);
            string? hint = unknown.Suggestion is null ? null : unknown.Message;
            return RpcError.MethodNotFound(hint);
        }
        catch (Exception exception)
        {
            // A similar name is suggested only after the application has checked the caller, and that check may be
            // cancelled or time out. The answer is still "method not found", because any other error would reveal that
            // a similar name exists.
            bool isCallCancelled = exception is OperationCanceledException && cancellationToken.IsCancellationRequested;
            if (!isCallCancelled)
            {
                logger.CheckFailed(exception, ErrorText.Tame(name));
            }

            return RpcError.MethodNotFound(hint: null);
        }
    }

    // Headers that are too large are checked here, and not recorded as the message's Fault by the parser. A message
    // with a Fault always gets a response, and a notification must not get a response.
    private RpcError? CheckHeadersSize(RpcMessage message)
    {
        if (!HeadersMember.IsTooLarge(message.JsonOf(RpcMember.Headers), options.MaxHeaderSize))
        {
            return null;
        }

        string reason = HeadersMember.DescribeTooLarge(options.MaxHeaderSize);
        return RpcError.From(WireError.Refused(RefusalReason.TooLarge, reason));
    }

    private RpcError? CheckResultSize(PooledBuffer output)
    {
        // The response still lacks its closing brace, so the comparison leaves one byte for it.
        int maxSize = options.Json.MaxMessageSize;
        if (output.Length < maxSize)
        {
            return null;
        }

        string reason = "The call ran, but its result cannot be sent. " + JsonText.TooLarge(maxSize);
        return RpcError.From(WireError.Refused(RefusalReason.TooLarge, reason));
    }

    private void FinishResponse(RpcMessage message, PooledBuffer output, int resultStart, RpcError? error)
    {
        if (message.IsNotification)
        {
            output.Truncate(0);
            LogErrorOfNotification(message, error);
            return;
        }

        if (error is not null)
        {
            output.Truncate(0);

            // The specification wants a null id if the request was not valid JSON.
            ReadOnlySpan<byte> id = error.IsParseError ? default : message.Id;
            error.WriteResponse(output, id);
            return;
        }

        bool hasResult = output.Length != resultStart;
        if (!hasResult)
        {
            output.Append("null"u8);
        }

        RpcWriter.EndResponse(output);
    }

    // A notification gets no response, so its error is logged instead. Errors without data are skipped: unknown methods
    // and cancellations are harmless, and an unexpected exception has been logged already.
    private void LogErrorOfNotification(RpcMessage notification, RpcError? error)
    {
        if (error?.Data is { } data)
        {
            string method = ErrorText.Tame(Encoding.UTF8.GetString(notification.Method));
            logger.Unheard(method, data);
        }
    }
}
