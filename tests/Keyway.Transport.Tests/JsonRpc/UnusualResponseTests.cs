using static Keyway.Transport.Tests.RawPeer;

namespace Keyway.Transport.Tests;

/// <summary>Responses that bend the specification, or are damaged. None may leave its call waiting.</summary>
public sealed class UnusualResponseTests : IAsyncDisposable
{
    private const string ByteOrderMark = "\uFEFF";

    private readonly RawPeer _peer = new(
        new()
        {
            Json = new() { MaxMessageSize = 1000 },
            Logger = new LogBook(),
        }
    );

    public ValueTask DisposeAsync() => _peer.DisposeAsync();

    [Theory]
    [InlineData("""{"jsonrpc":"2.0","id":"1","result":"b"}""")]
    [InlineData("""{"jsonrpc":"2.0","id":1.0,"result":"b"}""")]
    [InlineData("""{"jsonrpc":"2.0","id":1e0,"result":"b"}""")]
    [InlineData("""{"jsonrpc":"2.0","id":1,"method":null,"params":null,"result":"b","error":null}""")]
    [InlineData("""{"jsonrpc":"2.0","id":1,"method":"","result":"b"}""")]
    [InlineData("""{"jsonrpc":"2.0","id":1,"method":"echo","result":"b"}""")]
    [InlineData(ByteOrderMark + """{"id":1,"result":"b"}""")]
    public async Task A_response_in_another_spelling_answers_its_call(string response)
    {
        Task<string> call = _peer.Calls.SendAsync(Calculator.Echo, "a").Soon();

        await _peer.SendAsync(response);

        Assert.Equal("b", await call);
    }

    [Theory]
    [InlineData("""{"jsonrpc":"2.0","id":1,"method":"sum","params":[2],"result":null,"error":null}""")]
    [InlineData("""{"jsonrpc":"2.0","id":1,"method":"sum","params":[2]}""")]
    public async Task A_request_with_the_id_of_a_pending_call_is_still_a_request(string request)
    {
        Task<string> call = _peer.Calls.SendAsync(Calculator.Echo, "a").Soon();
        await _peer.ReadAsync();

        AssertJson(Result(1, "2"), await _peer.AskAsync(request));

        await _peer.SendAsync(Result("1.5", "\"another\""), Result(1, "\"own\""));
        Assert.Equal("own", await call);
    }

    [Theory]
    [InlineData(ByteOrderMark + """{"jsonrpc":"2.0","id":1,"result":"cut""")]
    [InlineData(ByteOrderMark + """ {"jsonrpc":"2.0","result":[}""")]
    [InlineData("""{"jsonrpc":"2.0","id":"1","result":"cut""")]
    [InlineData("""{"jsonrpc":"2.0","id":1,"method":null,"result":"cut""")]
    [InlineData("""{"jsonrpc":"2.0","id":1,"method":"echo","result":"cut""")]
    [InlineData("""{"jsonrpc":"2.0","id":null,"method":null,"error":{"code":-32600,"message":"No."}}""")]
    public Task A_response_that_cannot_be_used_fails_its_call(string response) => AssertBadReplyAsync(response);

    [Fact]
    public Task An_oversized_response_after_a_byte_order_mark_fails_its_call() =>
        AssertBadReplyAsync(ByteOrderMark + Result(1, $"\"{new string('x', 2000)}\""));

    private async Task AssertBadReplyAsync(string response)
    {
        Task call = _peer.Calls.SendAsync(Calculator.Echo, "a").Soon();

        await _peer.SendAsync(response);

        Assert.Equal(TransportFault.BadReply, (await Assert.ThrowsAsync<TransportException>(() => call)).Fault);
    }
}
