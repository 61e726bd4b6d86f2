using System.IO.Pipelines;
using System.Runtime.InteropServices;
using Keyway.Http;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Timeouts;

namespace Keyway.AspNetCore;

/// <summary>
/// Writes an HTTP reply whose whole body is at hand: a result, or an error as problem details (RFC 9457). Every
/// endpoint answers through this class, except that <see cref="EventStreamWriter"/> writes streams.
/// </summary>
internal static class Responses
{
    private const string JsonMediaType = "application/json; charset=utf-8";

    private static readonly WireError ShuttingDown = WireError.Refused(
        RefusalReason.Busy,
        "The server is shutting down."
    );

    /// <summary>
    /// Writes a result, which may be empty. A status that the handler has set wins over the given one.
    /// </summary>
    public static Task WriteAsync(HttpContext context, PooledBuffer body, int status, string mediaType = JsonMediaType)
    {
        SetStatusUnlessChosen(context.Response, status);
        return WriteBodyAsync(context.Response, body, mediaType);
    }

    /// <summary>
    /// Sets the status, unless a handler or a middleware has changed it from 200 or has begun to answer.
    /// </summary>
    public static void SetStatusUnlessChosen(HttpResponse response, int status)
    {
        const int Initial = StatusCodes.Status200OK;
        if (status != Initial && response.StatusCode == Initial && !response.HasStarted)
        {
            response.StatusCode = status;
        }
    }

    /// <summary>
    /// Writes a body under the status that the response has. Bodies are buffered first, so that a reply can state its
    /// length, and so that a result that fails to serialize can still be answered with a 500.
    /// </summary>
    public static Task WriteBodyAsync(HttpResponse response, PooledBuffer body, string mediaType = JsonMediaType)
    {
        int status = response.StatusCode;
        if (status == StatusCodes.Status401Unauthorized)
        {
            ChallengeHeader.AddIfMissing(response);
        }

        if (body.Length == 0 || ForbidsBody(status))
        {
            return Task.CompletedTask;
        }

        response.ContentType = mediaType;
        response.ContentLength = body.Length;
        ValueTask<FlushResult> writing = response.BodyWriter.WriteAsync(body.Memory);
        return writing.IsCompletedSuccessfully ? Task.CompletedTask : writing.AsTask();
    }

    /// <summary>Whether HTTP allows no body in a response with this status.</summary>
    public static bool ForbidsBody(int status) =>
        status
            is StatusCodes.Status204NoContent
                or StatusCodes.Status205ResetContent
                or StatusCodes.Status304NotModified;

    /// <summary>Writes the error in which a running call ended. That error may be a cancellation.</summary>
    /// <exception cref="OperationCanceledException">
    /// The request has timed out. The timeout's middleware catches this, and answers as its policy says.
    /// </exception>
    public static Task WriteCallErrorAsync(HttpContext context, WireError error, ActionInfo action)
    {
        if (error.Kind == ErrorKind.Cancelled)
        {
            context.Features.Get<IHttpRequestTimeoutFeature>()?.RequestTimeoutToken.ThrowIfCancellationRequested();
        }

        return WriteProblemAsync(context, ExplainCancellation(context, error), action);
    }

    /// <summary>Writes an error, with the status that belongs to it.</summary>
    /// <param name="context">The request to answer.</param>
    /// <param name="error">The error.</param>
    /// <param name="action">The action that was called, if known. It declares the statuses of its failures.</param>
    public static Task WriteProblemAsync(HttpContext context, WireError error, ActionInfo? action)
    {
        if (error.Cause is { } crash && action is not null)
        {
            return new CrashResponder(context, error, crash, action).RespondAsync();
        }

        int status = ProblemJson.StatusOf(error, action);
        if (HasBareDetails(error, action))
        {
            return WriteBareDetailsAsync(context, error, status);
        }

        return WriteProblemAsync(context, error, status);
    }

    /// <summary>Writes an error as problem details, with the given status.</summary>
    public static async Task WriteProblemAsync(HttpContext context, WireError error, int status)
    {
        if (!TrySetErrorStatus(context, error, status))
        {
            return;
        }

        using var problem = PooledBuffer.Take();
        ProblemWriter.Append(problem, context, error, status);
        await WriteBodyAsync(context.Response, problem, ProblemJson.MediaType).ConfigureAwait(false);
    }

    /// <summary>
    /// A call is cancelled when its request is aborted, or when the server stops. So a caller who is still there is
    /// told that the server is shutting down. An error that is no cancellation is returned as it is.
    /// </summary>
    public static WireError ExplainCancellation(HttpContext context, WireError error)
    {
        if (error.Kind == ErrorKind.Cancelled && !context.RequestAborted.IsCancellationRequested)
        {
            return ShuttingDown;
        }

        return error;
    }

    /// <summary>
    /// Whether the error is a failure that sets <see cref="FailureAttribute.Response"/>. Such a failure describes an
    /// API that does not answer with problem details, so the failure's own details are sent as the whole body.
    /// </summary>
    private static bool HasBareDetails(WireError error, ActionInfo? action) =>
        error.Kind == ErrorKind.Failure && action?.FindFailure(error.Code!)?.Response is not null;

    /// <summary>Writes a failure whose details are the whole body.</summary>
    private static async Task WriteBareDetailsAsync(HttpContext context, WireError error, int status)
    {
        if (!TrySetErrorStatus(context, error, status))
        {
            return;
        }

        using var body = PooledBuffer.Take();
        if (error.Details is { } details)
        {
            body.Append(JsonMarshal.GetRawUtf8Value(details));
        }

        await WriteBodyAsync(context.Response, body).ConfigureAwait(false);
    }

    /// <summary>
    /// Sets an error's status. If a part of the response has gone out already, it aborts the request instead and gives
    /// false, so that the caller cannot take that part for the whole.
    /// </summary>
    private static bool TrySetErrorStatus(HttpContext context, WireError error, int status)
    {
        if (!context.Response.HasStarted)
        {
            context.Response.StatusCode = status;
            return true;
        }

        // A crash has its own entry in the log, and a caller who has left is no news.
        if (error.Kind is not (ErrorKind.Unexpected or ErrorKind.Cancelled))
        {
            context.KeywayLogger().TooLateForError(error.KindName);
        }

        context.Abort();
        return false;
    }
}
