using Keyway.Http;
using Keyway.JsonRpc;
using Microsoft.AspNetCore.Http;

namespace Keyway.AspNetCore;

/// <summary>JSON-RPC on an endpoint: a message or a batch in each POST, or a connection on a WebSocket.</summary>
internal sealed class JsonRpcEndpoint(Gate gate, JsonRpcOptions options)
{
    private readonly EarlyAuthentication _early = new(gate);

    public async Task PostAsync(HttpContext context)
    {
        using var body = PooledBuffer.Take();
        if (
            !await RequestBody
                .TryReadAsync(context, body, options.Json.MaxMessageSize, BodyFormat.Json)
                .ConfigureAwait(false)
        )
        {
            return;
        }

        var responder = new Responder(
            gate,
            options,
            gate.Logger,
            new SharedRequest(context).CreateCaller,
            streams: null
        );
        using var cancellation = CancellationTokenSource.CreateLinkedTokenSource(context.RequestAborted);
        using var response = PooledBuffer.Take();
        Parsed parsed = RpcParser.Parse(new Frame(body), options);
        BatchReply? batch = parsed.Batch is null ? null : new(parsed.Batch.Count, options.Json.MaxMessageSize);
        PooledBuffer reply = response;

        // One after another, so that a request holds no more of the server than any other does.
        foreach (RpcMessage message in parsed.Batch ?? [parsed.Single!])
        {
            response.Truncate(0);
            await responder.RespondAsync(message, response, cancellation).ConfigureAwait(false);
            reply = batch?.Add(message, response.Span) ?? response;
        }

        await Responses
            .WriteAsync(context, reply, reply.Length == 0 ? StatusCodes.Status204NoContent : StatusCodes.Status200OK)
            .ConfigureAwait(false);
    }

    public async Task ConnectAsync(HttpContext context, string[] allowedOrigins, CancellationToken stopping)
    {
        if (!context.WebSockets.IsWebSocketRequest)
        {
            await Responses
                .WriteProblemAsync(
                    context,
                    new(ErrorKind.InvalidMessage, "This address takes only WebSocket connections."),
                    action: null
                )
                .ConfigureAwait(false);
            return;
        }

        // CORS does not cover WebSockets: any page may open one, and the browser sends the user's cookie.
        if (
            !Origins.IsOwn(context.Request)
            && !allowedOrigins.Contains(context.Request.Headers.Origin.ToString(), StringComparer.OrdinalIgnoreCase)
        )
        {
            await Responses
                .WriteProblemAsync(
                    context,
                    WireError.Refused(RefusalReason.Forbidden, "Pages of this origin may not connect."),
                    action: null
                )
                .ConfigureAwait(false);
            return;
        }

        await _early.RunAsync(context).ConfigureAwait(false);
        var connection = new JsonRpcConnection(
            await context.WebSockets.AcceptWebSocketAsync().ConfigureAwait(false),
            options
        );
        await using (connection.ConfigureAwait(false))
        {
            connection.Start(gate, new SharedRequest(context).CreateCaller);
            await connection.Completion.WaitAsync(stopping).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }
}
