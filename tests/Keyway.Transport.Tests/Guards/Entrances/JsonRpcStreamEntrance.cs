using System.IO.Pipelines;
using System.Text;
using Microsoft.Extensions.DependencyInjection;

namespace Keyway.Transport.Tests.Guards;

/// <summary>JSON-RPC over a pair of pipes. The server starts each connection with the visitor as its user.</summary>
internal sealed class JsonRpcStreamEntrance(bool appliesPolicies) : MessageEntrance(appliesPolicies)
{
    private readonly JsonRpcOptions _options = new() { Framing = JsonRpcFraming.Lines, Logger = new LogBook() };
    private ServiceProvider? _services;
    private Action<JsonRpcConnection, CallerInfo>? _start;

    public override Task OpenAsync<TSchema>(ServerSetUp setUp)
    {
        _services = AddServices(new ServiceCollection(), setUp).BuildServiceProvider();
        var dispatcher = _services.GetRequiredService<Dispatcher<TSchema>>();
        _start = (connection, peer) => connection.Start(dispatcher, peer);
        return Task.CompletedTask;
    }

    public override ValueTask DisposeAsync() => _services?.DisposeAsync() ?? default;

    protected override async Task<string> SendAsync(RawCall call, Visitor visitor)
    {
        var toServer = new Pipe();
        var toClient = new Pipe();
        await using var connection = new JsonRpcConnection(toServer.Reader, toClient.Writer, _options);
        _start!(connection, new CallerInfo(visitor.User));

        await toServer.Writer.WriteAsync(Encoding.UTF8.GetBytes(call.ToJsonRpc() + "\n"));
        using var replies = new StreamReader(toClient.Reader.AsStream());
        string? reply = await replies.ReadLineAsync();
        await toServer.Writer.CompleteAsync();
        return reply ?? throw new EndOfStreamException("The server closed the connection without a reply.");
    }
}
