using System.Collections.Concurrent;

namespace Keyway.Transport.Tests;

/// <summary>The npm package vscode-jsonrpc as a peer. The script says what each of its methods does.</summary>
public sealed class VscodeJsonRpcTests
{
    private readonly Witness _witness = new();

    [Fact]
    public async Task It_calls_us()
    {
        await using var peer = new NodePeer("vscode-client.mjs", new JsonRpcOptions());

        peer.Connection.Start(new CalculatorHandlers { Calculations = new(_witness) }.ToDispatcher());

        await peer.AssertSucceedsAsync();
        Assert.Equal("hello 5", await _witness.NextAsync());
    }

    [Fact]
    public async Task Our_call_ends_after_its_progress_whose_handlers_call_back()
    {
        ConcurrentQueue<string> progress = [];
        await using var peer = new NodePeer("vscode-server.mjs", new JsonRpcOptions());
        Dispatcher<Calculator> node = peer.Connection.CreateDispatcher<Calculator>();
        peer.Connection.Start(
            new CalculatorHandlers { Calculations = new(_witness) }.ToDispatcher(calculator =>
                calculator.Handle(Calculator.Hello, async (step, _, token) =>
                    progress.Enqueue(await node.SendAsync(Calculator.Echo, $"step {step}", token))
                )
            )
        );

        Assert.Equal("done", await node.SendAsync(Calculator.Repeat, 5).Soon());

        Assert.Equal(["step 1", "step 2", "step 3", "step 4", "step 5"], progress);
    }

    [Fact]
    public async Task We_send_it_positional_params_read_its_errors_and_cancel()
    {
        await using var peer = new NodePeer("vscode-server.mjs", new JsonRpcOptions());
        peer.Connection.Start(new CalculatorHandlers { Calculations = new(_witness) }.ToDispatcher());
        Dispatcher<Blockchain> node = peer.Connection.CreateDispatcher<Blockchain>();

        Assert.Equal("0xabc at latest", await node.SendAsync(Blockchain.Balance, new BalanceQuery("0xabc")).Soon());

        var thrown = await Assert.ThrowsAsync<RemoteException>(() =>
            node.SendAsync(Blockchain.Pay, new Payment("ada")).Soon()
        );
        JsonRpcError error = JsonRpcError.Of(thrown)!;
        Assert.Equal((-32000, """{"to":"ada"}"""), (error.Code, error.Data?.GetRawText()));

        using var cancellation = new CancellationTokenSource();
        Task waiting = peer
            .Connection.CreateDispatcher<Calculator>()
            .SendAsync(Calculator.Wait, cancellation.Token)
            .Soon();
        Assert.Equal("hello 1", await _witness.NextAsync());
        await cancellation.CancelAsync();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => waiting);
        Assert.Equal("hello 2", await _witness.NextAsync());
    }
}
