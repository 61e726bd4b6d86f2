using static Keyway.Transport.Tests.RawPeer;

namespace Keyway.Transport.Tests;

/// <summary>The code and the data of any error reach the caller, whichever exception the error becomes.</summary>
public sealed class PeerErrorTests : IAsyncDisposable
{
    private readonly RawPeer _peer = new();

    public ValueTask DisposeAsync() => _peer.DisposeAsync();

    [Theory]
    [InlineData(-32000, """{"reason":"reverted"}""", typeof(RemoteException))]
    [InlineData(-32603, "\"0x08c379a0\"", typeof(RemoteException))]
    [InlineData(-32700, "17", typeof(InvalidMessageException))]
    [InlineData(-32600, "false", typeof(InvalidMessageException))]
    [InlineData(-32601, """["a","b"]""", typeof(UnknownActionException))]
    [InlineData(-32602, """{"field":"to"}""", typeof(InvalidContentException))]
    [InlineData(-32800, "null", typeof(OperationCanceledException))]
    [InlineData(-32010, """{"kind":"refused","reason":"busy"}""", typeof(RefusedException))]
    [InlineData(3, "\"0x\"", typeof(FailureException))]
    [InlineData(2147500037, "[]", typeof(RemoteException))]
    public async Task The_exception_has_the_error_as_it_was_sent(long code, string data, Type exceptionType)
    {
        Exception thrown = await FailWithAsync(Error(1, $$"""{"code":{{code}},"message":"No.","data":{{data}} }"""));

        Assert.IsType(exceptionType, thrown);
        JsonRpcError error = JsonRpcError.Of(thrown)!;
        Assert.Equal((code, "No.", data), (error.Code, error.Message, error.Data?.GetRawText()));
    }

    [Theory]
    [InlineData("""{"code":5,"message":"No."}""", 5L, "No.", null)]
    [InlineData("""{"code":"5","data":1}""", 5L, "", "1")]
    [InlineData("""{"code":-3.2e4}""", -32000L, "", null)]
    [InlineData("""{"code":5,"message":"\ud800","data":1}""", 5L, "", "1")]
    [InlineData("""{"message":"No."}""", null, "No.", null)]
    [InlineData("\"text\"", null, "", "\"text\"")]
    public async Task An_incomplete_error_gives_what_it_has(string json, long? code, string message, string? data)
    {
        JsonRpcError error = JsonRpcError.Of(await FailWithAsync(Error(1, json)))!;

        Assert.Equal((code, message, data), (error.Code, error.Message, error.Data?.GetRawText()));
    }

    [Fact]
    public async Task A_code_may_have_a_fraction_of_zero() =>
        Assert.IsType<UnknownActionException>(await FailWithAsync(Error(1, """{"code":-32601.0,"message":"No."}""")));

    [Fact]
    public async Task An_error_with_no_id_reaches_the_caller_too()
    {
        Exception thrown = await FailWithAsync(Error("null", """{"code":-32600,"message":"No."}"""));

        Assert.Equal(-32600, JsonRpcError.Of(Assert.IsType<TransportException>(thrown))?.Code);
    }

    [Fact]
    public async Task The_error_that_ends_a_stream_reaches_the_caller()
    {
        Task reading = _peer.Calls.SendAsync(Calculator.Count, 1).ToListAsync().Soon();
        await _peer.ReadAsync();
        await _peer.AskAsync(Result(1, """{"token":1}"""));

        await _peer.SendAsync(Error(2, """{"code":-32000,"message":"No.","data":8}"""));

        var thrown = await Assert.ThrowsAsync<RemoteException>(() => reading);
        Assert.Equal(8, JsonRpcError.Of(thrown)?.Data?.GetInt32());
    }

    [Fact]
    public async Task Details_that_do_not_fit_the_declared_failure_can_still_be_read()
    {
        Task call = _peer.Connection.CreateDispatcher<Bank>().SendAsync(Bank.Accounts.Withdraw, 1).Soon();
        const string Data = """{"kind":"failure","code":"overdrawn","details":"much"}""";

        await _peer.SendAsync(Error(1, $$"""{"code":1,"message":"No.","data":{{Data}} }"""));

        var thrown = await Assert.ThrowsAsync<TransportException>(() => call);
        Assert.Equal(Data, JsonRpcError.Of(thrown)?.Data?.GetRawText());
    }

    [Fact]
    public async Task An_exception_that_no_error_caused_has_none() =>
        Assert.Null(JsonRpcError.Of(await FailWithAsync(Result(1, "false"))));

    private async Task<Exception> FailWithAsync(string response)
    {
        Task call = _peer.Calls.SendAsync(Calculator.Echo, "a").Soon();
        await _peer.SendAsync(response);
        return await Assert.ThrowsAnyAsync<Exception>(() => call);
    }
}
