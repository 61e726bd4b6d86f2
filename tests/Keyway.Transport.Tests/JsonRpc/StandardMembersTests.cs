using System.Diagnostics;
using System.Text.Json.Nodes;
using static Keyway.Transport.Tests.RawPeer;

namespace Keyway.Transport.Tests;

public sealed class StandardMembersTests
{
    private static readonly JsonRpcOptions Strict = new() { StandardMembersOnly = true };

    [Fact]
    public async Task No_message_of_a_traced_caller_has_an_extra_member()
    {
        await using var peer = new RawPeer(Strict);
        using Activity trace = new Activity("caller") { TraceStateString = "a=b" }.Start();
        using var cancellation = new CancellationTokenSource();

        await peer.Connection.CreateDispatcher<Intercom>().SendAsync(Intercom.Bell.Rang).Soon();
        AssertJson("""{"jsonrpc":"2.0","method":"bell.rang"}""", await peer.ReadAsync());

        Task reading = peer.Calls.SendAsync(Calculator.Count, 1, cancellation.Token).ToListAsync().Soon();
        AssertJson(Request(1, "count", "[1]"), await peer.ReadAsync());
        AssertJson(Request(2, "$/enumerator/next", "[1]"), await peer.AskAsync(Result(1, """{"token":1}""")));

        await cancellation.CancelAsync();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => reading);
        string?[] last = [await peer.ReadTextAsync(), await peer.ReadTextAsync()];
        Assert.Contains(Notification("$/cancelRequest", """{"id":2}"""), last);
        Assert.Contains(Notification("$/enumerator/abort", "[1]"), last);
    }

    [Theory]
    [InlineData(false, "jsonrpc id method traceparent cause params")]
    [InlineData(true, "jsonrpc id method params")]
    public async Task A_handlers_call_has_extra_members_only_by_default(bool isStrict, string members)
    {
        Dispatcher<Calculator> callingBack = new CalculatorHandlers { Calculations = new(new Witness()) }.ToDispatcher(
            calculator =>
                calculator.Handle(Calculator.Echo, (text, _, token) =>
                    JsonRpcConnection.Current!.CreateDispatcher<Calculator>().SendAsync(Calculator.Echo, text, token)
                )
        );
        await using var peer = new RawPeer(
            new() { StandardMembersOnly = isStrict, Logger = new LogBook() },
            callingBack
        );
        const string Trace = "00-0af7651916cd43dd8448eb211c80319c-b7ad6b7169203331-01";

        JsonNode callback = await peer.AskAsync(
            $$"""{"jsonrpc":"2.0","id":7,"method":"echo","traceparent":"{{Trace}}","params":["a"]}"""
        );

        Assert.Equal(members, string.Join(' ', callback.AsObject().Select(member => member.Key)));
    }

    [Fact]
    public async Task A_call_or_an_event_with_headers_throws_and_sends_nothing()
    {
        await using var peer = new RawPeer(Strict);
        Dispatcher<Intercom> intercom = peer.Connection.CreateDispatcher<Intercom>().WithHeader("Tenant", "acme");

        var error = await Assert.ThrowsAsync<InvalidOperationException>(() => intercom.SendAsync(Intercom.Who).Soon());
        await Assert.ThrowsAsync<InvalidOperationException>(() => intercom.SendAsync(Intercom.Bell.Rang).Soon());

        Assert.Matches("Tenant.*StandardMembersOnly", error.Message);
        AssertJson(Result(1, "0"), await peer.AskAsync(Request(1, "sum", "[]")));
    }
}
