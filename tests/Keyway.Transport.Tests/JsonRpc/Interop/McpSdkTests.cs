using System.Collections.Concurrent;
using System.Diagnostics;
using Microsoft.Extensions.Time.Testing;

namespace Keyway.Transport.Tests;

/// <summary>The MCP TypeScript SDK as a peer. It drops each message that has a member it does not know.</summary>
public sealed class McpSdkTests
{
    private static readonly JsonRpcOptions Strict = new()
    {
        Framing = JsonRpcFraming.Lines,
        StandardMembersOnly = true,
    };
    private static readonly McpParty Us = new("keyway", "1");

    private readonly ConcurrentQueue<int> _progress = [];

    private static Dispatcher<McpParts> Peer => JsonRpcConnection.Current!.CreateDispatcher<McpParts>();

    [Fact]
    public async Task We_call_its_server_inside_an_activity()
    {
        await using var peer = new NodePeer("mcp-server.mjs", Strict);
        peer.Connection.Start(Serve());
        Dispatcher<McpParts> server = peer.Connection.CreateDispatcher<McpParts>();
        using Activity trace = new Activity("caller").Start();

        var hello = new McpHello("2025-06-18", new() { ["roots"] = new() }, Us);
        Assert.Equal("sdk", (await server.SendAsync(McpParts.Initialize, hello).Soon()).ServerInfo.Name);
        await server.SendAsync(McpParts.Initialized).Soon();

        McpToolResult result = await server.SendAsync(McpParts.CallTool, new McpToolCall("scan", new(1))).Soon();
        Assert.Equal("file:///keyway", Assert.Single(result.Content).Text);
        Assert.Equal([1, 2, 3, 4, 5], _progress);

        var thrown = await Assert.ThrowsAsync<InvalidContentException>(() =>
            server.SendAsync(McpParts.CallTool, new McpToolCall("absent", new(2))).Soon()
        );
        Assert.Equal("""{"known":["scan"]}""", JsonRpcError.Of(thrown)?.Data?.GetRawText());
    }

    [Fact]
    public async Task Its_client_calls_us_and_our_handler_calls_it_back()
    {
        await using var peer = new NodePeer("mcp-client.mjs", Strict);

        peer.Connection.Start(Serve());

        await peer.AssertSucceedsAsync();
    }

    [Fact]
    public async Task Without_the_option_it_drops_a_traced_call_and_the_timeout_names_the_remedy()
    {
        var clock = new FakeTimeProvider();
        var limit = TimeSpan.FromSeconds(30);
        var options = new JsonRpcOptions
        {
            Framing = JsonRpcFraming.Lines,
            CallTimeout = limit,
            TimeProvider = clock,
        };
        await using var peer = new NodePeer("mcp-server.mjs", options);
        peer.Connection.Start();
        Dispatcher<McpParts> server = peer.Connection.CreateDispatcher<McpParts>();
        Task dropped;
        using (new Activity("caller").Start())
        {
            dropped = server.SendAsync(McpParts.Ping).Soon();
        }

        // The server answers in order, so this answer shows that the first call will get none.
        await server.SendAsync(McpParts.Ping).Soon();
        clock.Advance(limit);

        var error = await Assert.ThrowsAsync<TransportException>(() => dropped);
        Assert.Contains("StandardMembersOnly", error.Message, StringComparison.Ordinal);
    }

    private static async ValueTask<McpToolResult> ScanAsync(McpToolCall call, CancellationToken cancellation)
    {
        using Activity trace = new Activity("tool").Start();
        await Peer.SendAsync(McpParts.Progressed, new McpProgress(call.Meta.ProgressToken, 1), cancellation);
        McpRoots roots = await Peer.SendAsync(McpParts.ListRoots, cancellation);
        return new McpToolResult([new McpText(roots.Roots[0].Uri)]);
    }

    private async ValueTask NoteProgressAsync(McpProgress progress, CancellationToken cancellation)
    {
        await Peer.SendAsync(McpParts.Ping, cancellation);
        _progress.Enqueue(progress.Progress);
    }

    private Dispatcher<McpParts> Serve() =>
        Dispatcher.CreatePartial<McpParts>(
            (_, _) => default,
            mcp =>
                mcp.Handle(McpParts.Initialize, (hello, _, _) =>
                        new(new McpWelcome(hello.ProtocolVersion, new() { ["tools"] = new() }, Us))
                    )
                    .Handle(McpParts.Ping, (_, _, _) => new(new McpEmpty()))
                    .Handle(McpParts.ListRoots, (_, _, _) => new(new McpRoots([new McpRoot("file:///keyway")])))
                    .Handle(McpParts.CallTool, (call, _, token) => ScanAsync(call, token))
                    .Handle(McpParts.Progressed, (progress, _, token) => NoteProgressAsync(progress, token))
        );
}
