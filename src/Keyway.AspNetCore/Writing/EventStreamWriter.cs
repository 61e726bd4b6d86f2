using Keyway.Http;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.Extensions.DependencyInjection;

namespace Keyway.AspNetCore;

/// <summary>
/// Sends a handler's stream as a response: each item as it comes, and a keep-alive whenever the stream has been quiet
/// for a while. A <see cref="StreamFramer"/> gives the bytes.
/// </summary>
internal sealed class EventStreamWriter : IDisposable
{
    // Proxies commonly close a connection that has been quiet for 30 or 60 seconds.
    private static readonly TimeSpan KeepAliveInterval = TimeSpan.FromSeconds(15);

    private readonly HttpContext _context;
    private readonly ActionInfo _action;
    private readonly StreamFormat _format;
    private readonly StreamFramer _framer;
    private readonly TimeProvider _clock;
    private readonly PooledBuffer _frame = PooledBuffer.Take();
    private bool _hasStarted;

    private EventStreamWriter(HttpContext context, ActionInfo action)
    {
        _context = context;
        _action = action;
        _format = StreamFormat.Of(action)!;
        _framer = new StreamFramer(_format, action);
        _clock = context.RequestServices.GetService<TimeProvider>() ?? TimeProvider.System;
    }

    /// <summary>Writes the stream until it ends or the caller leaves, and then disposes it.</summary>
    public static async Task WriteAsync(HttpContext context, ServedStream stream, ActionInfo action)
    {
        await using (stream.ConfigureAwait(false))
        {
            using var writer = new EventStreamWriter(context, action);
            try
            {
                await writer.WriteItemsAsync(stream).ConfigureAwait(false);
                await writer.FinishAsync(stream.Error).ConfigureAwait(false);
            }
            catch (OperationCanceledException)
                when (writer._hasStarted && context.RequestAborted.IsCancellationRequested)
            {
                // The caller has left, or the request has timed out. In that case the body must not look complete.
                if (writer._format.EndsWithBody)
                {
                    context.Abort();
                }
            }
        }
    }

    public void Dispose()
    {
        _framer.Dispose();
        _frame.Dispose();
    }

    private async Task WriteItemsAsync(ServedStream stream)
    {
        // The headers go out at once, because the first item may be long in coming. Those of JSON Lines wait for the
        // first line, because that format can tell an error only by its status.
        if (_format.Kind != StreamKind.JsonLines)
        {
            await SendAsync(ReadOnlyMemory<byte>.Empty).ConfigureAwait(false);
        }

        Action<PooledBuffer, ServedStream> appendItem = _framer.AppendItem;
        while (await KeepAliveUntilAsync(stream.WriteNextAsync(_frame, appendItem)).ConfigureAwait(false))
        {
            await SendAsync(_frame.Memory).ConfigureAwait(false);
            _frame.Truncate(0);
        }
    }

    private async ValueTask<bool> KeepAliveUntilAsync(ValueTask<bool> nextItem)
    {
        if (nextItem.IsCompleted)
        {
            return await nextItem.ConfigureAwait(false);
        }

        Task<bool> waiting = nextItem.AsTask();
        try
        {
            for (int number = 1; !await EndsWithinIntervalAsync(waiting).ConfigureAwait(false); number++)
            {
                await SendAsync(_framer.KeepAlive(number)).ConfigureAwait(false);
            }
        }
        catch
        {
            // The stream and the buffers may be disposed only once the handler has stopped. Aborting cancels it.
            _context.Abort();
            await waiting.ConfigureAwait(false);
            throw;
        }

        return await waiting.ConfigureAwait(false);
    }

    private async ValueTask<bool> EndsWithinIntervalAsync(Task waiting)
    {
        await waiting.WaitAsync(KeepAliveInterval, _clock).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return waiting.IsCompleted;
    }

    private async Task FinishAsync(WireError? error)
    {
        _frame.Truncate(0);
        if (error is null)
        {
            _framer.AppendEnd(_frame);
            await SendAsync(_frame.Memory).ConfigureAwait(false);
        }
        else if (!_hasStarted)
        {
            await Responses.WriteCallErrorAsync(_context, error, _action).ConfigureAwait(false);
        }
        else if (_format.Kind == StreamKind.JsonLines)
        {
            // A response that ended in good order would pass for the whole stream.
            _context.Abort();
        }
        else
        {
            // If the stream was cancelled while the caller is still there, the error becomes "shutting down".
            _framer.AppendError(_frame, _context, Responses.ExplainCancellation(_context, error));
            await SendAsync(_frame.Memory).ConfigureAwait(false);
        }
    }

    private async ValueTask SendAsync(ReadOnlyMemory<byte> bytes)
    {
        if (!_hasStarted)
        {
            SetHeaders();
            _hasStarted = true;
        }

        Stream body = _context.Response.Body;
        if (!bytes.IsEmpty)
        {
            await body.WriteAsync(bytes, _context.RequestAborted).ConfigureAwait(false);
        }

        await body.FlushAsync(_context.RequestAborted).ConfigureAwait(false);
    }

    private void SetHeaders()
    {
        HttpResponse response = _context.Response;
        response.ContentType = _format.MediaType;
        response.Headers.CacheControl = "no-cache,no-store";

        // Without this header, nginx holds items back until they fill its buffer.
        response.Headers["X-Accel-Buffering"] = "no";
        _context.Features.Get<IHttpResponseBodyFeature>()?.DisableBuffering();
    }
}
