using System.Diagnostics;
using System.Globalization;
using System.Net;
using System.Net.Sockets;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.DependencyInjection;

namespace Keyway.Transport.Tests;

/// <summary>The npm package jayson as a peer.</summary>
public sealed class JaysonTests
{
    [Fact]
    public async Task It_calls_us_over_http()
    {
        string node = Needs.Node();
        await using Site site = await Site.StartAsync(
            services => services.AddBlockchain(),
            app => app.MapJsonRpc<Blockchain>("/")
        );

        string address = site.Client.BaseAddress!.ToString();
        Command run = await Command.RunAsync(Command.Describe(node, ["tests/node/peers/jayson-client.mjs", address]));

        Assert.Equal(["ok"], run.AssertSuccess().Lines);
    }

    [Fact]
    public async Task We_call_it_over_tcp()
    {
        using Process server = Process.Start(Command.Describe(Needs.Node(), ["tests/node/peers/jayson-server.mjs"]))!;
        try
        {
            string port = (await server.StandardOutput.ReadLineAsync().Soon())!;
            using var socket = new TcpClient();
            await socket.ConnectAsync(IPAddress.Loopback, int.Parse(port, CultureInfo.InvariantCulture));
            await using var connection = new JsonRpcConnection(
                socket.GetStream(),
                new() { Framing = JsonRpcFraming.Lines }
            );
            connection.Start();
            await CallAsync(connection.CreateDispatcher<Blockchain>());
        }
        finally
        {
            server.Kill();
        }
    }

    private static async Task CallAsync(Dispatcher<Blockchain> jayson)
    {
        using Activity trace = new Activity("caller").Start();
        Assert.Equal(
            """["0xabc","latest"]""",
            await jayson.SendAsync(Blockchain.Balance, new BalanceQuery("0xabc")).Soon()
        );
        Assert.Equal("[]", await jayson.SendAsync(Blockchain.Height).Soon());

        var reverted = await Assert.ThrowsAsync<RemoteException>(() =>
            jayson.SendAsync(Blockchain.Pay, new Payment("ada")).Soon()
        );
        JsonRpcError error = JsonRpcError.Of(reverted)!;
        Assert.Equal((-32000, "0x08c379a0"), (error.Code, error.Data?.GetString()));

        await Assert.ThrowsAsync<UnknownActionException>(() => jayson.SendAsync(Blockchain.Pair, ("tea", 2)).Soon());
    }
}
