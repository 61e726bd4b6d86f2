using System.IO.Pipelines;
using System.Runtime.InteropServices;
using Keyway.Http;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.WebUtilities;

namespace Keyway.AspNetCore;

/// <summary>
/// Writes an HTTP reply whose whole body is at hand: a result, or an error as problem details (RFC 9457). Every
/// endpoint answers through this class, except that <see cref="EventStreamWriter"/> writes streams.
/// </summary>
internal static class Responses
{
    private static readonly WireError ShuttingDown = WireError.Refused(
        RefusalReason.Busy,
        "The server is shutting down."
    );

    /// <summary>
    /// Writes a status and a body, which may be empty. Bodies are buffered first, so that a reply can state its length,
    /// and so that a result that fails to serialize can still be answered with a 500.
    /// </summary>
    public static Task WriteAsync(
        HttpContext context,
        PooledBuffer body,
        int status,
        string mediaType = "application/json; charset=utf-8"
    )
    {
        HttpResponse response = context.Response;
        response.StatusCode = status;
        if (body.Length == 0)
        {
            return Task.CompletedTask;
        }

        response.ContentType = mediaType;
        response.ContentLength = body.Length;
        ValueTask<FlushResult> writing = response.BodyWriter.WriteAsync(body.Memory);
        return writing.IsCompletedSuccessfully ? Task.CompletedTask : writing.AsTask();
    }

    /// <summary>Writes the error in which a running call ended. That error may be a cancellation.</summary>
    public static Task WriteCallErrorAsync(HttpContext context, WireError error, ActionInfo action) =>
        WriteProblemAsync(context, ExplainCancellation(context, error), action);

    /// <summary>Writes an error, with the status that belongs to it.</summary>
    /// <param name="context">The request to answer.</param>
    /// <param name="error">The error.</param>
    /// <param name="action">The action that was called, if known. It declares the statuses of its failures.</param>
    public static Task WriteProblemAsync(HttpContext context, WireError error, ActionInfo? action)
    {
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
        using var problem = PooledBuffer.Take();
        AppendProblem(problem, error, status);
        await WriteAsync(context, problem, status, ProblemJson.MediaType).ConfigureAwait(false);
    }

    /// <summary>Appends the JSON of an error's problem details to a buffer.</summary>
    public static void AppendProblem(PooledBuffer output, WireError error, int status) =>
        ProblemJson.Write(output, error, status, ReasonPhrases.GetReasonPhrase(status));

    /// <summary>
    /// Only two things cancel a call: its caller leaves, or the server stops. So a caller who is still there is told
    /// that the server is shutting down. An error that is no cancellation is returned as it is.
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
        using var body = PooledBuffer.Take();

        // HTTP forbids a body in a 304 response.
        bool mayHaveBody = status != StatusCodes.Status304NotModified;
        if (mayHaveBody && error.Details is { } details)
        {
            body.Append(JsonMarshal.GetRawUtf8Value(details));
        }

        await WriteAsync(context, body, status).ConfigureAwait(false);
    }
}
