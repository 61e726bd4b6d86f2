using System.Net.WebSockets;
using System.Text;
using Microsoft.AspNetCore.Builder;

namespace Keyway.Transport.Tests.Guards;

/// <summary>A JSON-RPC request on a WebSocket. The visitor signs in with the request that opens the socket.</summary>
internal sealed class WebSocketEntrance : HttpEntrance
{
    protected override IEndpointConventionBuilder Map<TSchema>(WebApplication app) =>
        app.MapJsonRpcWebSocket<TSchema>("/rpc");

    protected override async Task<string> SendAsync(RawCall call, Visitor visitor)
    {
        (string, string?)[] headers = [.. visitor.Headers.Select(header => (header.Key, (string?)header.Value))];
        try
        {
            using ClientWebSocket socket = await Site.ConnectAsync("/rpc", headers);
            byte[] request = Encoding.UTF8.GetBytes(call.ToJsonRpc());
            await socket.SendAsync(request, WebSocketMessageType.Text, endOfMessage: true, CancellationToken.None);

            using var reply = new StreamReader(WebSocketStream.CreateReadableMessageStream(socket));
            return await reply.ReadToEndAsync();
        }
        catch (WebSocketException refusal) when (refusal.WebSocketErrorCode == WebSocketError.NotAWebSocket)
        {
            return refusal.Message;
        }
    }
}
