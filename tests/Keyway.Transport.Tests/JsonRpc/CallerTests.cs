using System.Text.Json.Nodes;
using static Keyway.Transport.Tests.RawPeer;

namespace Keyway.Transport.Tests;

/// <summary>Our calls to a peer that misbehaves.</summary>
public sealed class CallerTests : IAsyncDisposable
{
    private readonly RawPeer _peer = new();

    public ValueTask DisposeAsync() => _peer.DisposeAsync();

    [Fact]
    public async Task A_cancelled_call_ends_though_the_peer_stays_silent_and_its_cancel_follows_it()
    {
        using var cancellation = new CancellationTokenSource();
        Task call = _peer.Calls.SendAsync(Calculator.Wait, cancellation.Token).Soon();
        await cancellation.CancelAsync();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => call);
        AssertJson(Request(1, "wait"), await _peer.ReadAsync());
        AssertJson(Notification("$/cancelRequest", """{"id":1}"""), await _peer.ReadAsync());

        Task<string> next = _peer.Calls.SendAsync(Calculator.Echo, "a").Soon();
        await _peer.SendAsync(
            """{"jsonrpc":"2.0","id":1,"result":"late"}""",
            """{"jsonrpc":"2.0","id":2,"result":"own"}"""
        );
        Assert.Equal("own", await next);
    }

    [Theory]
    [InlineData(null, "The peer closed the connection.")]
    [InlineData("Reset by peer.", "The connection broke. Reset by peer.")]
    public async Task A_peer_that_dies_fails_every_call_with_the_reason(string? fault, string reason)
    {
        Task[] calls =
        [
            _peer.Calls.SendAsync(Calculator.Wait).Soon(),
            _peer.Calls.SendAsync(Calculator.Echo, "a").Soon(),
        ];
        _peer.StopSending(fault is null ? null : new IOException(fault));
        foreach (
            Func<Task> call in calls
                .Select(call => (Func<Task>)(() => call))
                .Append(() => _peer.Calls.SendAsync(Calculator.Wait).Soon())
        )
        {
            var error = await Assert.ThrowsAsync<TransportException>(call);
            Assert.Equal((TransportFault.Disconnected, reason), (error.Fault, error.Message));
        }
    }

    [Theory]
    [InlineData("""{"jsonrpc":"2.0","error":{"code":-32700,"message":"Parse error"}}""", "\"Parse error\" with no id")]
    [InlineData("""{"jsonrpc":"2.0","id":null,"error":{"code":-32600,"message":"No."}}""", "with no id")]
    [InlineData("""{"jsonrpc":"2.0","id":1,"result":"cut""", "The reply cannot be read")]
    [InlineData("""{"jsonrpc":"2.0","result":[}""", "may have been the reply")]
    [InlineData("""{"jsonrpc":"2.0","id":1,"result":5}""", "echo returns string, but the reply is not one")]
    [InlineData("""{"jsonrpc":"2.0","id":1}""", "It is empty")]
    [InlineData("""{"jsonrpc":"2.0","id":1,"result":null}""", "It is null")]
    public async Task A_reply_that_cannot_be_used_leaves_nobody_waiting(string reply, string message)
    {
        Task call = _peer.Calls.SendAsync(Calculator.Echo, "a").Soon();
        await _peer.SendAsync(reply);
        var error = await Assert.ThrowsAsync<TransportException>(() => call);
        Assert.Equal(TransportFault.BadReply, error.Fault);
        Assert.Contains(message, error.Message, StringComparison.Ordinal);

        Task<string> next = _peer.Calls.SendAsync(Calculator.Echo, "a").Soon();
        await _peer.SendAsync("""[{"jsonrpc":"2.0","id":2,"result":"b","error":null}]""");
        Assert.Equal("b", await next);
    }

    [Theory]
    [InlineData("""{"code":-32601,"message":"m"}""", typeof(UnknownActionException))]
    [InlineData("""{"code":-32602,"message":"m"}""", typeof(InvalidContentException))]
    [InlineData("""{"code":-32600,"message":"m"}""", typeof(InvalidMessageException))]
    [InlineData("""{"code":-32603,"message":"m"}""", typeof(RemoteException))]
    [InlineData("""{"code":-32800,"message":"m"}""", typeof(OperationCanceledException))]
    [InlineData("""{"code":42,"message":"m","data":[1]}""", typeof(FailureException))]
    [InlineData("\"text\"", typeof(RemoteException))]
    public async Task Another_librarys_errors_map_to_ours(string error, Type exception)
    {
        Task call = _peer.Calls.SendAsync(Calculator.Wait).Soon();
        await _peer.SendAsync($$"""{"jsonrpc":"2.0","id":1,"error":{{error}}}""");
        await Assert.ThrowsAsync(exception, () => call);
    }

    [Fact]
    public async Task Contents_go_out_as_the_params_that_the_specification_allows()
    {
        Message<Calculator>[] messages =
        [
            new CalculatorMessage.Subtract(new(3, 1)),
            new CalculatorMessage.Echo("a"),
            new CalculatorMessage.Sum([1, 2]),
            new CalculatorMessage.Data(),
        ];
        List<JsonNode?> sent = [];
        foreach (Message<Calculator> message in messages)
        {
            _ = _peer.Calls.SendAsync(message).AsTask();
            sent.Add((await _peer.ReadAsync())!["params"]?.DeepClone());
        }

        AssertJson("""[{"minuend":3,"subtrahend":1,"offset":0},["a"],[1,2],null]""", new JsonArray([.. sent]));
    }

    [Fact]
    public async Task Calls_that_are_cancelled_while_the_peer_does_not_read_do_not_pile_up()
    {
        for (int i = 0; i < 50; i++)
        {
            using var cancellation = new CancellationTokenSource();
            Task call = _peer.Calls.SendAsync(Calculator.Echo, new string('x', 100_000), cancellation.Token).Soon();
            await cancellation.CancelAsync();
            await Assert.ThrowsAnyAsync<OperationCanceledException>(() => call);
        }

        _ = _peer.Calls.SendAsync(Calculator.Wait).AsTask();
        int before = 0;
        while ((string?)(await _peer.ReadAsync())!["method"] != "wait")
        {
            before++;
        }

        Assert.InRange(before, 1, 6);
    }

    [Fact]
    public async Task The_refusal_of_a_notification_fails_no_call()
    {
        Task<string> call = _peer.Calls.SendAsync(Calculator.Echo, "a").Soon();
        await _peer.SendAsync(
            """{"jsonrpc":"2.0","id":null,"error":{"code":-32010,"message":"Large.","data":{"kind":"refused"}}}""",
            """{"jsonrpc":"2.0","id":1,"result":"b"}"""
        );
        Assert.Equal("b", await call);
    }

    [Fact]
    public async Task An_event_is_a_notification()
    {
        await _peer.Connection.CreateDispatcher<Bank>().SendAsync(Bank.Accounts.Closed, new Account(1, "a", 0)).Soon();
        AssertJson(Notification("accounts.closed", """{"id":1,"owner":"a","balance":0}"""), await _peer.ReadAsync());
    }
}
