using System.Buffers;
using System.IO.Pipelines;
using System.Net.ServerSentEvents;
using System.Runtime.InteropServices;
using Keyway.Http;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.WebUtilities;

namespace Keyway.AspNetCore;

/// <summary>Writes what a served call gave: a result, a problem or a stream.</summary>
internal static class Responses
{
    private static readonly WireError ShuttingDown = WireError.Refused(
        RefusalReason.Busy,
        "The server is shutting down."
    );

    public static Task WriteAsync(
        HttpContext context,
        CallOutcome outcome,
        PooledBuffer result,
        ActionInfo action,
        int status
    ) =>
        outcome.Error is { } error ? WriteProblemAsync(context, Told(context, error), action)
        : outcome.Stream is { } stream ? WriteEventsAsync(context, stream, action)
        : WriteAsync(context, result, status);

    /// <summary>The whole result is at hand, so it goes with its length, and a failure to serialize it could still be a 500.</summary>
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

    public static Task WriteProblemAsync(HttpContext context, WireError error, ActionInfo? action) =>
        error.Kind == ErrorKind.Failure && action?.FindFailure(error.Code!)?.Response is not null
            ? WriteDetailsAsync(context, error, Problem.StatusOf(error, action))
            : WriteProblemAsync(context, error, Problem.StatusOf(error, action));

    public static async Task WriteProblemAsync(HttpContext context, WireError error, int status)
    {
        using var problem = PooledBuffer.Take();
        Problem.Write(problem, error, status, ReasonPhrases.GetReasonPhrase(status));
        await WriteAsync(context, problem, status, Problem.MediaType).ConfigureAwait(false);
    }

    /// <summary>Only the caller's leaving and the server's stopping cancel a call.</summary>
    private static WireError Told(HttpContext context, WireError error) =>
        error.Kind == ErrorKind.Cancelled && !context.RequestAborted.IsCancellationRequested ? ShuttingDown : error;

    /// <summary>A failure as somebody else's document describes it.</summary>
    private static async Task WriteDetailsAsync(HttpContext context, WireError error, int status)
    {
        using var body = PooledBuffer.Take();
        body.Append(
            error.Details is { } details && status != StatusCodes.Status304NotModified
                ? JsonMarshal.GetRawUtf8Value(details)
                : []
        );
        await WriteAsync(context, body, status).ConfigureAwait(false);
    }

    private static async Task WriteEventsAsync(HttpContext context, ServedStream stream, ActionInfo action)
    {
        await using (stream.ConfigureAwait(false))
        {
            HttpResponse response = context.Response;
            response.ContentType = "text/event-stream";
            response.Headers.CacheControl = "no-cache,no-store";
            context.Features.Get<IHttpResponseBodyFeature>()?.DisableBuffering();
            try
            {
                // The headers go at once: the first item may be long in coming.
                await response.Body.FlushAsync(context.RequestAborted).ConfigureAwait(false);
                await SseFormatter
                    .WriteAsync(
                        EventsAsync(context, stream, action),
                        response.Body,
                        static (item, writer) => writer.Write(item.Data.Span),
                        context.RequestAborted
                    )
                    .ConfigureAwait(false);
            }
            catch (OperationCanceledException) when (context.RequestAborted.IsCancellationRequested)
            {
                // The caller has left.
            }
        }
    }

    private static async IAsyncEnumerable<SseItem<ReadOnlyMemory<byte>>> EventsAsync(
        HttpContext context,
        ServedStream stream,
        ActionInfo action
    )
    {
        using var data = PooledBuffer.Take();
        for (; await stream.WriteNextAsync(data).ConfigureAwait(false); data.Truncate(0))
        {
            yield return new(data.Memory);
        }

        if (stream.Error is not null)
        {
            WireError error = Told(context, stream.Error);
            int status = Problem.StatusOf(error, action);
            Problem.Write(data, error, status, ReasonPhrases.GetReasonPhrase(status));
        }
        else
        {
            // A browser drops an event that has no data.
            data.Append("null"u8);
        }

        yield return new(data.Memory, stream.Error is null ? Problem.EndEvent : Problem.ErrorEvent);
    }
}
