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
/// <param name="maxBodySize">The largest body that is accepted, in bytes.</param>
/// <param name="serverStopping">Is cancelled when the server begins to shut down.</param>
internal sealed class ActionEndpoint(
    Gate gate,
    ServedAction served,
    HttpBinding binding,
    int maxBodySize,
    CancellationToken serverStopping
)
{
    // Most routes need no assembler, because their body is the content's JSON as it stands.
    private readonly ContentAssembler? _assembler = binding.ContentIsJsonBody
        ? null
        : new ContentAssembler(binding, served.Contract);

    // A verb such as POST goes through RequestBody even if the action takes no body, because RequestBody also refuses
    // requests that another site has forged.
    private readonly bool _readsBody = binding.Body is not null || binding.Route.VerbHasBody;
    private readonly bool _repliesWithPlainJson = RepliesWithPlainJson(binding);

    // A status such as 201 is set before the handler runs, so that the handler can change it even to 200. A 204 is set
    // only afterwards, because it would keep the handler from writing a body of its own.
    private readonly bool _proposesStatus =
        RepliesWithPlainJson(binding) && !served.IsStream && binding.Route.Status is > 200 and < 204;

    // The private methods below are not async, so that a call pays for only this one state machine.
    public async Task HandleAsync(HttpContext context)
    {
        using var caller = new RouteCaller(context);
        Admission admission = await gate.AdmitAsync(served, caller).ConfigureAwait(false);
        if (admission.Refusal is { } refusal)
        {
            await Responses.WriteProblemAsync(context, refusal, served.Action).ConfigureAwait(false);
            return;
        }

        using var body = PooledBuffer.Take();
        if (_readsBody && !await TryReadBodyAsync(context, body).ConfigureAwait(false))
        {
            return;
        }

        using PooledBuffer? assembled = _assembler is null ? null : PooledBuffer.Take();
        if (_assembler is not null)
        {
            WireError? error = await _assembler.AssembleAsync(context.Request, body, assembled!).ConfigureAwait(false);
            if (error is not null)
            {
                await Responses.WriteProblemAsync(context, error, served.Action).ConfigureAwait(false);
                return;
            }
        }

        if (_proposesStatus)
        {
            Responses.SetStatusUnlessChosen(context.Response, binding.Route.Status);
        }

        PooledBuffer content = assembled ?? body;
        using var result = PooledBuffer.Take();
        using var streamCancellation = served.IsStream ? new StreamCancellation(context, serverStopping) : null;
        CancellationToken handlerToken = streamCancellation?.HandlerToken ?? context.RequestAborted;
        CallOutcome outcome = await admission
            .RunAsync(content.Span, contentPointer: "", result, handlerToken)
            .ConfigureAwait(false);
        await ReplyAsync(context, outcome, result).ConfigureAwait(false);
    }

    /// <summary>Reads the body, or answers with a problem and gives false.</summary>
    private ValueTask<bool> TryReadBodyAsync(HttpContext context, PooledBuffer body) =>
        RequestBody.TryReadAsync(context, body, maxBodySize, binding.Body ?? BodyFormat.Json);

    private Task ReplyAsync(HttpContext context, CallOutcome outcome, PooledBuffer result)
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

        return DeclaredReplyWriter.WriteAsync(context, result, binding.Successes, served);
    }

    private Task ReplyWithErrorAsync(HttpContext context, WireError error)
    {
        bool isAboutAssembledContent = _assembler is not null && error.Kind == ErrorKind.InvalidContent;
        if (isAboutAssembledContent)
        {
            error = RequestErrorWording.NameThePlace(error, binding);
        }

        return Responses.WriteCallErrorAsync(context, error, served.Action);
    }

    /// <summary>Whether the action has only one reply for success, which holds the result's JSON or nothing.</summary>
    private static bool RepliesWithPlainJson(HttpBinding binding)
    {
        if (binding.Successes is not [{ Field: null } only])
        {
            return false;
        }

        return only.Body is null || only.Body == BodyFormat.Json;
    }
}
