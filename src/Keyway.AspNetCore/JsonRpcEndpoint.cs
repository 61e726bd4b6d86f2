using System.Net.WebSockets;
using Keyway.Http;
using Keyway.JsonRpc;
using Microsoft.AspNetCore.Http;

namespace Keyway.AspNetCore;

/// <summary>
/// Serves JSON-RPC on an ASP.NET Core endpoint, in one of two ways. <see cref="PostAsync"/> answers one message or one
/// batch for each POST. <see cref="ConnectAsync"/> keeps a <see cref="JsonRpcConnection"/> on a WebSocket.
/// </summary>
internal sealed class JsonRpcEndpoint(Gate gate, JsonRpcOptions options)
{
    private readonly EarlyAuthentication _earlyAuthentication = new(gate);

    public async Task PostAsync(HttpContext context)
    {
        int maxSize = options.Json.MaxMessageSize;
        using var body = PooledBuffer.Take();
        bool isBodyRead = await RequestBody.TryReadAsync(context, body, maxSize, BodyFormat.Json).ConfigureAwait(false);
        if (!isBodyRead)
        {
            // The request has been answered with the reason already.
            return;
        }

        var request = new SharedRequest(context);
        var answerer = new CallAnswerer(gate, options, gate.Logger, request.CreateCaller, streams: null);
        using var cancellation = CancellationTokenSource.CreateLinkedTokenSource(context.RequestAborted);
        using var callReply = PooledBuffer.Take();
        ParsedFrame parsed = RpcParser.Parse(new ReceivedFrame(body), options);
        if (!parsed.IsBatch)
        {
            await answerer.AnswerAsync(parsed.Message, callReply, cancellation).ConfigureAwait(false);
            await WriteReplyAsync(context, callReply).ConfigureAwait(false);
            return;
        }

        // The calls run one after another, so that a batch holds no more of the server than any other request does.
        var batchReply = new BatchReply(parsed.Batch.Count, maxSize);
        foreach (RpcMessage message in parsed.Batch)
        {
            callReply.Truncate(0);
            await answerer.AnswerAsync(message, callReply, cancellation).ConfigureAwait(false);
            batchReply.Add(message, callReply.Span);
        }

        await WriteReplyAsync(context, batchReply.Json).ConfigureAwait(false);
    }

    /// <summary>Accepts a WebSocket, and serves it until it closes or the server stops.</summary>
    public async Task ConnectAsync(HttpContext context, string[] allowedOrigins, CancellationToken stopping)
    {
        if (FindReasonToRefuse(context, allowedOrigins) is { } refusal)
        {
            await Responses.WriteProblemAsync(context, refusal, action: null).ConfigureAwait(false);
            return;
        }

        await _earlyAuthentication.RunAsync(context).ConfigureAwait(false);
        WebSocket socket = await context.WebSockets.AcceptWebSocketAsync().ConfigureAwait(false);
        var connection = new JsonRpcConnection(socket, options);
        await using (connection.ConfigureAwait(false))
        {
            connection.Start(gate, new SharedRequest(context).CreateCaller);
            await connection.Completion.WaitAsync(stopping).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    private static Task WriteReplyAsync(HttpContext context, PooledBuffer reply)
    {
        // The reply is empty if the request held only notifications. A status that a handler has set does not count,
        // because the response belongs to the protocol and may hold other calls' answers too.
        context.Response.StatusCode = reply.Length == 0 ? StatusCodes.Status204NoContent : StatusCodes.Status200OK;
        return Responses.WriteBodyAsync(context.Response, reply);
    }

    private static WireError? FindReasonToRefuse(HttpContext context, string[] allowedOrigins)
    {
        if (!context.WebSockets.IsWebSocketRequest)
        {
            return new WireError(ErrorKind.InvalidMessage, "This address takes only WebSocket connections.");
        }

        // CORS does not cover WebSockets: any page may open one, and the browser sends the user's cookie with it.
        if (!IsFromAllowedOrigin(context.Request, allowedOrigins))
        {
            return WireError.Refused(RefusalReason.Forbidden, "Pages of this origin may not connect.");
        }

        return null;
    }

    private static bool IsFromAllowedOrigin(HttpRequest request, string[] allowedOrigins)
    {
        string origin = request.Headers.Origin.ToString();
        return Origins.IsOwn(request) || allowedOrigins.Contains(origin, StringComparer.OrdinalIgnoreCase);
    }
}
