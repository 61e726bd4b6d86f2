using System.Text.Json.Nodes;
using CsCheck;
using StreamJsonRpc;
using static Keyway.Transport.Tests.RawPeer;

namespace Keyway.Transport.Tests;

/// <summary>The "headers" member on the wire. The served "echo" answers with a description of its caller.</summary>
public sealed class HeadersMemberTests
{
    private const int SmallLimit = 64;

    private readonly Witness _witness = new();
    private readonly LogBook _log = new();

    [Fact]
    public async Task Only_a_call_that_has_headers_has_the_member()
    {
        await using RawPeer peer = StartPeer();
        Dispatcher<Calculator> withHeader = peer.Calls.WithHeader("Note", """a+"b"\""");

        _ = peer.Calls.SendAsync(Calculator.Sum, [1]).AsTask();
        Assert.Equal("""{"jsonrpc":"2.0","id":1,"method":"sum","params":[1]}""", await peer.ReadTextAsync());

        _ = withHeader.SendAsync(Calculator.Sum, [1]).AsTask();
        Assert.Equal(
            """{"jsonrpc":"2.0","id":2,"method":"sum","headers":{"Note":"a+\"b\"\\"},"params":[1]}""",
            await peer.ReadTextAsync()
        );
    }

    [Theory]
    [InlineData("""{"Tenant":"acme","Key":"7"}""", "nobody Key=7 Tenant=acme")]
    [InlineData("""{ "\u0041" : "\u0062\\ud800\/" }""", """nobody A=b\ud800/""")]
    [InlineData("""{"A":"1","a":"2"}""", "nobody A=1, 2")]
    [InlineData("""{"A":"1"},"headers":{"B":"2"}""", "nobody B=2")]
    [InlineData("{}", "nobody")]
    public async Task An_object_of_strings_gives_the_headers(string headers, string caller) =>
        Assert.Equal(caller, await CallerSeenAsync(headers));

    [Theory]
    [InlineData("null")]
    [InlineData("7")]
    [InlineData("\"A: b\"")]
    [InlineData("""[["A","b"]]""")]
    [InlineData("""{"A":"b","C":1}""")]
    [InlineData("""{"A":"b","C":{"D":"e"}}""")]
    [InlineData("""1,"headers":2""")]
    public async Task Any_other_value_is_ignored(string headers) =>
        Assert.Equal("nobody", await CallerSeenAsync(headers));

    [Theory]
    [InlineData("Content-Length", "1")]
    [InlineData("Keyway-Error", "1")]
    [InlineData("A: b", "c")]
    [InlineData("", "b")]
    [InlineData("A", "")]
    [InlineData("A", @"b\r\nRole: admin")]
    [InlineData("A", "é")]
    [InlineData("A", @"\ud800")]
    [InlineData(@"\\\udc00", "b")]
    public async Task An_entry_that_no_sender_may_add_is_dropped(string name, string value) =>
        Assert.Equal("nobody Kept=1", await CallerSeenAsync($$"""{"{{name}}":"{{value}}","Kept":"1"}"""));

    [Fact]
    public async Task Headers_past_the_limit_are_refused_and_the_connection_goes_on()
    {
        await using RawPeer peer = StartPeer(SmallLimit);

        JsonNode error = (await peer.AskAsync(Echo(1, HeadersOfSize(SmallLimit + 1))))["error"]!;
        Assert.Equal("too_large", (string?)error["data"]!["reason"]);
        Assert.Contains("64 bytes (MaxHeaderSize)", (string?)error["message"], StringComparison.Ordinal);

        Assert.NotNull((await peer.AskAsync(Echo(2, HeadersOfSize(SmallLimit))))["result"]);
        Assert.NotNull((await peer.AskAsync(Echo(3, $"[{HeadersOfSize(SmallLimit)}]")))["result"]);
    }

    [Fact]
    public async Task A_notification_with_headers_past_the_limit_is_logged_and_gets_no_response()
    {
        await using RawPeer peer = StartPeer(SmallLimit);
        string headers = HeadersOfSize(SmallLimit + 1);

        await peer.SendAsync($$"""{"jsonrpc":"2.0","method":"echo","headers":{{headers}},"params":[""]}""");

        AssertJson("""{"jsonrpc":"2.0","id":1,"result":"nobody"}""", await peer.AskAsync(Echo(1, "{}")));
        Assert.Contains("MaxHeaderSize", _log.Text, StringComparison.Ordinal);
    }

    [Fact]
    public async Task The_sender_of_an_event_learns_that_its_headers_are_past_the_limit()
    {
        await using RawPeer peer = StartPeer(SmallLimit);
        Dispatcher<Intercom> intercom = peer
            .Connection.CreateDispatcher<Intercom>()
            .WithHeader("A", new string('x', SmallLimit));

        var refusal = await Assert.ThrowsAsync<RefusedException>(() => intercom.SendAsync(Intercom.Bell.Rang).Soon());

        Assert.Equal(RefusalReason.TooLarge, refusal.Reason);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task Calls_that_arrive_together_each_have_their_own_headers(bool isBatch)
    {
        const int count = 60;
        await using RawPeer peer = StartPeer();
        string[] calls = [.. Enumerable.Range(1, count).Select(EchoWithHeaderIfOdd)];

        await peer.SendAsync(isBatch ? [$"[{string.Join(',', calls)}]"] : calls);

        List<JsonNode?> responses = [];
        while (responses.Count < count)
        {
            JsonNode reply = (await peer.ReadAsync())!;
            responses.AddRange(isBatch ? [.. reply.AsArray()] : [reply]);
        }

        Assert.All(responses, response =>
        {
            int id = (int)response!["id"]!;
            Assert.Equal(int.IsOddInteger(id) ? $"nobody Id={id}" : "nobody", (string?)response["result"]);
        });

        static string EchoWithHeaderIfOdd(int id) =>
            int.IsOddInteger(id) ? Echo(id, $$"""{"Id":"{{id}}"}""") : Request(id, "echo", """[""]""");
    }

    [Fact]
    public async Task Any_value_that_may_be_sent_arrives_as_it_was()
    {
        var (server, client) = Wire.Pair();
        await using (server)
        await using (client)
        {
            server.Start(BuildServed());
            client.Start();
            Gen<string> values = Gen.OneOf(Gen.Char[' ', '~'], Gen.Char["\"\\u0d8,:}"])
                .Array[0, 20]
                .Select(text => $"<{new string(text)}>");

            await values.HoldsAsync(300, async value =>
            {
                Dispatcher<Calculator> calls = client.CreateDispatcher<Calculator>().WithHeader("A", value);
                Assert.Equal($"nobody A={value}", await calls.SendAsync(Calculator.Echo, "").Soon());
            });
        }
    }

    [Fact]
    public async Task No_text_of_an_entry_spoils_the_call_or_the_other_entries()
    {
        await using RawPeer peer = StartPeer();
        string[] pieces = ["a", "u", "00", " ", "é", @"\\", @"\""", @"\n", @"\u0041", @"\u0080", @"\ud800", @"\uDC00"];
        Gen<string> anyPiece = Gen.Int[0, pieces.Length - 1].Select(index => pieces[index]);
        Gen<string> texts = anyPiece.Array[0, 4].Select(parts => string.Concat(parts));

        await Gen.Select(texts, texts)
            .HoldsAsync(500, async entry =>
            {
                var (name, value) = entry;
                JsonNode response = await peer.AskAsync(Echo(1, $$"""{"{{name}}":"{{value}}","Kept":"1"}"""));
                string caller = (string)response["result"]!;
                Assert.Contains("Kept=1", caller, StringComparison.Ordinal);
                Assert.Matches(@"\A[ -~]+\z", caller);
            });
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task StreamJsonRpc_answers_a_call_that_has_headers(bool withNewtonsoft)
    {
        var (ours, theirs) = await Wire.TcpAsync();
        await using var connection = new JsonRpcConnection(ours, new() { WrapParams = true });
        connection.Start();
        IJsonRpcMessageFormatter formatter = withNewtonsoft
            ? new JsonMessageFormatter()
            : new SystemTextJsonFormatter();
        using var peer = new StreamJsonRpc.JsonRpc(new HeaderDelimitedMessageHandler(theirs, formatter));
        peer.AddLocalRpcMethod("echo", (string text) => text);
        peer.StartListening();
        Dispatcher<Calculator> calls = connection.CreateDispatcher<Calculator>().WithHeader("Tenant", "acme");

        Assert.Equal("hello", await calls.SendAsync(Calculator.Echo, "hello").Soon());
    }

    private static string Echo(int id, string headers) =>
        $$"""{"jsonrpc":"2.0","id":{{id}},"method":"echo","headers":{{headers}},"params":[""]}""";

    private static string HeadersOfSize(int size)
    {
        string value = new('x', size - """{"A":""}""".Length);
        return $$"""{"A":"{{value}}"}""";
    }

    private async Task<string?> CallerSeenAsync(string headers)
    {
        await using RawPeer peer = StartPeer();
        JsonNode response = await peer.AskAsync(Echo(1, headers));
        return (string?)response["result"];
    }

    private RawPeer StartPeer(int maxHeaderSize = 1024) =>
        new(new JsonRpcOptions { MaxHeaderSize = maxHeaderSize, Logger = _log }, BuildServed());

    private Dispatcher<Calculator> BuildServed()
    {
        var handlers = new CalculatorHandlers { Calculations = new(_witness) };
        return handlers.ToDispatcher(calculator =>
            calculator.Handle(Calculator.Echo, (_, _, _) => new(IntercomCallers.DescribeCurrent()))
        );
    }
}
