using System.Diagnostics;
using System.Text.Json;
using StreamJsonRpc;
using Peer = StreamJsonRpc.JsonRpc;

namespace Keyway.Transport.Tests;

public sealed class StreamJsonRpcTests
{
    private readonly Witness _witness = new();

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task It_calls_us(bool withNewtonsoft)
    {
        var (ours, theirs) = await Wire.TcpAsync();
        await using var connection = new JsonRpcConnection(ours);
        connection.Start(new CalculatorHandlers { Calculations = new(_witness) }.ToDispatcher());
        using var peer = new Peer(
            new HeaderDelimitedMessageHandler(
                theirs,
                withNewtonsoft ? new JsonMessageFormatter() : new SystemTextJsonFormatter()
            )
        );
        peer.StartListening();

        Assert.Equal(2, await peer.InvokeAsync<int>("subtract", new Subtraction(3, 1)).Soon());
        Assert.Equal(2, await peer.InvokeAsync<int>("subtract", 3, 1).Soon());
        Assert.Equal(2, await peer.InvokeWithParameterObjectAsync<int>("subtract", new Subtraction(3, 1)).Soon());
        Assert.Equal(
            [1, 2, 3],
            await (await peer.InvokeAsync<IAsyncEnumerable<int>>("count", 3).Soon()).ToListAsync().Soon()
        );
        await Assert.ThrowsAsync<RemoteMethodNotFoundException>(() => peer.InvokeAsync("absent").Soon());
        await peer.NotifyAsync("notify_hello", 5);
        Assert.Equal("hello 5", await _witness.NextAsync());

        await AssertCancelsAsync(token => peer.InvokeWithCancellationAsync("wait", [], token));
    }

    [Fact]
    public async Task We_call_it()
    {
        var (ours, theirs) = await Wire.TcpAsync();
        await using var connection = new JsonRpcConnection(ours, new() { WrapParams = true });
        connection.Start();
        Dispatcher<Calculator> calculator = connection.CreateDispatcher<Calculator>();
        using var peer = new Peer(
            new HeaderDelimitedMessageHandler(
                theirs,
                new SystemTextJsonFormatter
                {
                    JsonSerializerOptions = { PropertyNamingPolicy = JsonNamingPolicy.CamelCase },
                }
            )
        );
        peer.ActivityTracingStrategy = new ActivityTracingStrategy();
        peer.AddLocalRpcTarget(
            new Calculations(_witness),
            new JsonRpcTargetOptions { MethodNameTransform = CommonMethodNameTransforms.CamelCase }
        );
        peer.AddLocalRpcMethod("get_data", () => new[] { Activity.Current?.TraceId.ToString() });
        peer.AddLocalRpcMethod(
            "notify_hello",
            new Action<int>(_ => throw new LocalRpcException("Not today.") { ErrorCode = 42 })
        );
        peer.StartListening();

        Assert.Equal(2, await calculator.SendAsync(Calculator.Subtract, new Subtraction(3, 1)).Soon());
        Assert.Equal(3, await calculator.SendAsync(Calculator.Sum, [1, 2]).Soon());
        Assert.Equal([1, 2, 3], await calculator.SendAsync(Calculator.Count, 3).ToListAsync().Soon());
        Assert.Equal(
            "42",
            (await Assert.ThrowsAsync<FailureException>(() => calculator.SendAsync(Calculator.Hello, 1).Soon())).Code
        );
        await Assert.ThrowsAsync<RemoteException>(() => calculator.SendAsync(Calculator.Repeat, -1).Soon());
        using (Activity trace = new Activity("caller").Start())
        {
            Assert.Equal(trace.TraceId.ToString(), (await calculator.SendAsync(Calculator.Data).Soon())[0].ToString());
        }

        await AssertCancelsAsync(token => calculator.SendAsync(Calculator.Wait, token).AsTask());
    }

    private async Task AssertCancelsAsync(Func<CancellationToken, Task> wait)
    {
        using var cancellation = new CancellationTokenSource();
        Task call = wait(cancellation.Token).Soon();
        Assert.Equal("waiting", await _witness.NextAsync());
        await cancellation.CancelAsync();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => call);
        Assert.Equal("cancelled", await _witness.NextAsync());
    }
}
