using System.Buffers;
using System.Net.ServerSentEvents;
using Keyway.Http;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;

namespace Keyway.AspNetCore;

/// <summary>
/// Writes a handler's stream as server-sent events. Each item is an event that holds the item's JSON. The last event is
/// named <c>end</c> if the stream finished, or <c>error</c> if it failed.
/// </summary>
internal static class EventStreamWriter
{
    public const string MediaType = StreamEvents.MediaType;

    /// <summary>Writes the stream until it ends or the caller leaves, and then disposes it.</summary>
    public static async Task WriteAsync(HttpContext context, ServedStream stream, ActionInfo action)
    {
        await using (stream.ConfigureAwait(false))
        {
            HttpResponse response = context.Response;
            response.ContentType = MediaType;
            response.Headers.CacheControl = "no-cache,no-store";
            context.Features.Get<IHttpResponseBodyFeature>()?.DisableBuffering();
            try
            {
                // The headers go out at once, because the first item may be long in coming.
                await response.Body.FlushAsync(context.RequestAborted).ConfigureAwait(false);

                IAsyncEnumerable<SseItem<ReadOnlyMemory<byte>>> events = ToEventsAsync(context, stream, action);
                await SseFormatter
                    .WriteAsync(events, response.Body, WriteEventData, context.RequestAborted)
                    .ConfigureAwait(false);
            }
            catch (OperationCanceledException) when (context.RequestAborted.IsCancellationRequested)
            {
                // The caller has left, so there is nobody to tell.
            }
        }
    }

    private static async IAsyncEnumerable<SseItem<ReadOnlyMemory<byte>>> ToEventsAsync(
        HttpContext context,
        ServedStream stream,
        ActionInfo action
    )
    {
        // One buffer serves all events, because the formatter writes each event before it asks for the next.
        using var data = PooledBuffer.Take();
        while (await stream.WriteNextAsync(data).ConfigureAwait(false))
        {
            yield return new SseItem<ReadOnlyMemory<byte>>(data.Memory);
            data.Truncate(0);
        }

        if (stream.Error is null)
        {
            // A browser drops an event that has no data.
            data.Append("null"u8);
            yield return new SseItem<ReadOnlyMemory<byte>>(data.Memory, StreamEvents.End);
        }
        else
        {
            // If the stream was cancelled while the caller is still there, the error becomes "shutting down".
            WireError error = Responses.ExplainCancellation(context, stream.Error);
            Responses.AppendProblem(data, error, ProblemJson.StatusOf(error, action));
            yield return new SseItem<ReadOnlyMemory<byte>>(data.Memory, StreamEvents.Error);
        }
    }

    private static void WriteEventData(SseItem<ReadOnlyMemory<byte>> item, IBufferWriter<byte> writer) =>
        writer.Write(item.Data.Span);
}
