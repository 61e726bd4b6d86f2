using System.Text.Json.Nodes;
using static Keyway.Transport.Tests.RawPeer;

namespace Keyway.Transport.Tests;

/// <summary>What StreamJsonRpc's protocol says about leaving a stream early, and about faults.</summary>
public sealed class StreamProtocolTests : IAsyncDisposable
{
    private const string Next = "$/enumerator/next";
    private const string Abort = "$/enumerator/abort";

    private readonly Witness _witness = new();
    private readonly RawPeer _peer;

    public StreamProtocolTests() => _peer = new RawPeer(served: ServeEndlessCount());

    public ValueTask DisposeAsync() => _peer.DisposeAsync();

    [Theory]
    [InlineData("[1]")]
    [InlineData("[1.0]")]
    [InlineData("""{"token":1}""")]
    public async Task An_abort_that_comes_as_a_request_closes_the_stream_and_is_answered(string token)
    {
        await _peer.AskAsync(Request(1, "count", "[1]"));
        await _peer.AskAsync(Request(2, Next, token));

        AssertJson(Result(3, "null"), await _peer.AskAsync(Request(3, Abort, token)));

        Assert.Equal("cancelled", await _witness.NextAsync());
        Assert.Equal(-32001, CodeOf(await _peer.AskAsync(Request(4, Next, token))));
    }

    [Theory]
    [InlineData(Next, "[9]")]
    [InlineData(Next, """{"token":"other"}""")]
    [InlineData(Abort, "[9]")]
    public async Task An_unknown_token_has_its_own_error_code(string method, string token) =>
        Assert.Equal(-32001, CodeOf(await _peer.AskAsync(Request(1, method, token))));

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task Cancelling_between_two_reads_cancels_the_handler(bool isTokenOfCall)
    {
        var (server, client) = Wire.Pair();
        await using (server)
        await using (client)
        {
            server.Start(ServeEndlessCount());
            client.Start();
            using var cancellation = new CancellationTokenSource();
            await using IAsyncEnumerator<int> items = client
                .CreateDispatcher<Calculator>()
                .SendAsync(Calculator.Count, 1, isTokenOfCall ? cancellation.Token : default)
                .GetAsyncEnumerator(isTokenOfCall ? default : cancellation.Token);
            await items.MoveNextAsync().Soon();

            await cancellation.CancelAsync();

            Assert.Equal("cancelled", await _witness.NextAsync());
            await Assert.ThrowsAnyAsync<OperationCanceledException>(() => items.MoveNextAsync().Soon());
        }
    }

    [Fact]
    public async Task A_stream_that_is_cancelled_and_then_disposed_is_aborted_once()
    {
        using var cancellation = new CancellationTokenSource();
        IAsyncEnumerator<int> items = _peer.Calls.SendAsync(Calculator.Count, 1).GetAsyncEnumerator(cancellation.Token);
        Task first = items.MoveNextAsync().Soon();
        await _peer.ReadAsync();
        await _peer.SendAsync(Result(1, """{"token":"a","values":[1]}"""));
        await first;

        await cancellation.CancelAsync();
        await items.DisposeAsync();

        AssertJson(Notification(Abort, """["a"]"""), await _peer.ReadAsync());
        AssertJson(Result(1, "0"), await _peer.AskAsync(Request(1, "sum", "[]")));
    }

    [Theory]
    [InlineData("{}")]
    [InlineData("""{"values":7}""")]
    public async Task A_page_with_neither_items_nor_an_end_is_a_bad_reply(string page)
    {
        Task reading = _peer.Calls.SendAsync(Calculator.Count, 1).ToListAsync().Soon();
        await _peer.ReadAsync();
        await _peer.AskAsync(Result(1, """{"token":1}"""));

        await _peer.SendAsync(Result(2, page));

        Assert.Equal(TransportFault.BadReply, (await Assert.ThrowsAsync<TransportException>(() => reading)).Fault);
    }

    private static int CodeOf(JsonNode response) => (int)response["error"]!["code"]!;

    private Dispatcher<Calculator> ServeEndlessCount() =>
        new CalculatorHandlers { Calculations = new(_witness) }.ToDispatcher(calculator =>
            calculator.Handle(Calculator.Count, (_, _, token) =>
            {
                token.Register(() => _witness.Saw("cancelled"));
                return new(AsyncEnumerable.Range(1, int.MaxValue));
            })
        );
}
