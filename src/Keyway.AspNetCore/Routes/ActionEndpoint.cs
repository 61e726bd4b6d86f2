using Keyway.Http;
using Microsoft.AspNetCore.Http;

namespace Keyway.AspNetCore;

/// <summary>
/// Serves the HTTP route of one action. For each request it asks the gate to admit the caller, reads the content, runs
/// the call and writes the reply.
/// </summary>
/// <param name="gate">Admits or refuses each call.</param>
/// <param name="served">The action.</param>
/// <param name="binding">Says where the content stands in a request, and which replies the action has.</param>
/// <param name="options">The limits.</param>
/// <param name="serverStopping">Is cancelled when the server begins to shut down.</param>
internal sealed class ActionEndpoint(
    Gate gate,
    ServedAction served,
    HttpBinding binding,
    HttpOptions options,
    CancellationToken serverStopping
)
{
    private readonly ContentReader _contentReader = new(served, binding, options);
    private readonly DeclaredReplyWriter _declaredReplyWriter = new(served, binding);
    private readonly bool _repliesWithPlainJson = RepliesWithPlainJson(binding);

    // A status such as 201 is set before the handler runs, so that the handler can change it even to 200. A 204 is set
    // only afterwards, because it would keep the handler from writing a body of its own.
    private readonly bool _proposesStatus =
        RepliesWithPlainJson(binding) && !served.IsStream && binding.Route.Status is > 200 and < 204;

    // The private methods below are not async, so that a call pays for only this one state machine.
    public async Task HandleAsync(HttpContext context)
    {
        AttachedFiles? files = binding.HasFiles ? new AttachedFiles() : null;
        using var caller = new RouteCaller(context, files);
        Admission admission = await gate.AdmitAsync(served, caller).ConfigureAwait(false);
        if (admission.Refusal is { } refusal)
        {
            await Responses.WriteProblemAsync(context, refusal, served.Action).ConfigureAwait(false);
            return;
        }

        using var content = PooledBuffer.Take();
        if (!await _contentReader.TryReadAsync(context, content, files).ConfigureAwait(false))
        {
            return;
        }

        if (_proposesStatus)
        {
            Responses.SetStatusUnlessChosen(context.Response, binding.Route.Status);
        }

        using var result = PooledBuffer.Take();
        using var streamCancellation = served.IsStream ? new StreamCancellation(context, serverStopping) : null;
        CancellationToken handlerToken = streamCancellation?.HandlerToken ?? context.RequestAborted;
        CallOutcome outcome = await admission
            .RunAsync(content.Span, contentPointer: "", result, handlerToken)
            .ConfigureAwait(false);
        if (files is not null)
        {
            DownloadWriter.DisposeAfterReply(context, files);
        }

        await ReplyAsync(context, outcome, result, files).ConfigureAwait(false);
    }

    private Task ReplyAsync(HttpContext context, CallOutcome outcome, PooledBuffer result, AttachedFiles? files)
    {
        if (outcome.Error is { } error)
        {
            return ReplyWithErrorAsync(context, error);
        }

        if (outcome.Stream is { } stream)
        {
            // A handler may have declined to stream, as with the 204 that tells a browser not to connect again.
            if (Responses.ForbidsBody(context.Response.StatusCode))
            {
                return stream.DisposeAsync().AsTask();
            }

            return EventStreamWriter.WriteAsync(context, stream, served.Action);
        }

        if (outcome.HttpResult is IResult httpResult)
        {
            return HttpResultExecutor.ExecuteAsync(context, httpResult, served);
        }

        if (_proposesStatus)
        {
            return Responses.WriteBodyAsync(context.Response, result);
        }

        if (_repliesWithPlainJson)
        {
            return Responses.WriteAsync(context, result, binding.Route.Status);
        }

        return _declaredReplyWriter.WriteAsync(context, result, files);
    }

    private Task ReplyWithErrorAsync(HttpContext context, WireError error)
    {
        bool isAboutAssembledContent = !binding.ContentIsJsonBody && error.Kind == ErrorKind.InvalidContent;
        if (isAboutAssembledContent)
        {
            error = RequestErrorWording.NameThePlace(error, binding);
        }

        return Responses.WriteCallErrorAsync(context, error, served.Action);
    }

    /// <summary>Whether the action has only one reply for success, which holds the result's JSON or nothing.</summary>
    private static bool RepliesWithPlainJson(HttpBinding binding)
    {
        if (binding.Successes is not [{ Field: null } only] || binding.ResultHeaders.Length > 0)
        {
            return false;
        }

        return only.Body is null || only.Body == BodyFormat.Json;
    }
}
