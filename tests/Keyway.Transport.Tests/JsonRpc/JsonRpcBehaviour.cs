using System.IO.Pipelines;
using System.Net;
using System.Net.Sockets;
using System.Net.WebSockets;

namespace Keyway.Transport.Tests;

public abstract class JsonRpcBehaviour : RemoteBehaviour
{
    protected abstract Task<(JsonRpcConnection Server, JsonRpcConnection Client)> OpenAsync();

    protected sealed override async Task<Dispatcher<Bank>> ConnectAsync(Action<DispatcherBuilder<Bank>> client)
    {
        Dispatcher<Bank> bank = BuildBank();
        var (server, caller) = await OpenAsync();
        Own(server).Start(bank);
        Own(caller).Start();
        return caller.CreateDispatcher(client);
    }
}

public sealed class JsonRpcOverPipes : JsonRpcBehaviour
{
    protected override Task<(JsonRpcConnection, JsonRpcConnection)> OpenAsync() => Task.FromResult(Wire.Pair());
}

public sealed class JsonRpcAsLinesOverTcp : JsonRpcBehaviour
{
    protected override async Task<(JsonRpcConnection, JsonRpcConnection)> OpenAsync()
    {
        var options = new JsonRpcOptions { Framing = JsonRpcFraming.Lines, WrapParams = true };
        var (server, client) = await Wire.TcpAsync();
        return (new(server, options), new(client, options));
    }
}

public sealed class JsonRpcOverWebSocket : JsonRpcBehaviour
{
    protected override async Task<(JsonRpcConnection, JsonRpcConnection)> OpenAsync()
    {
        var (server, client) = await Wire.TcpAsync();
        return (
            new(WebSocket.CreateFromStream(server, new() { IsServer = true })),
            new(WebSocket.CreateFromStream(client, new()))
        );
    }
}

internal static class Wire
{
    public static (JsonRpcConnection Server, JsonRpcConnection Client) Pair(
        JsonRpcOptions? server = null,
        JsonRpcOptions? client = null
    )
    {
        var (up, down) = (new Pipe(), new Pipe());
        return (new(up.Reader, down.Writer, server), new(down.Reader, up.Writer, client));
    }

    public static async Task<(NetworkStream Server, NetworkStream Client)> TcpAsync()
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        var client = new Socket(SocketType.Stream, ProtocolType.Tcp) { NoDelay = true };
        await client.ConnectAsync(listener.LocalEndpoint);
        Socket server = await listener.AcceptSocketAsync();
        server.NoDelay = true;
        return (new(server, ownsSocket: true), new(client, ownsSocket: true));
    }
}
