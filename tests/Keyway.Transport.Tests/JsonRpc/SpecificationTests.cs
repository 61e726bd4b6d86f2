using System.Text.Json.Nodes;
using static Keyway.Transport.Tests.RawPeer;

namespace Keyway.Transport.Tests;

/// <summary>The exchanges in section 7 of the JSON-RPC 2.0 specification, and its rules for ids and params.</summary>
public sealed class SpecificationTests : IAsyncDisposable
{
    private const string ParseError = """{"jsonrpc":"2.0","error":{"code":-32700,"message":"Parse error"},"id":null}""";
    private const string Invalid =
        """{"jsonrpc":"2.0","error":{"code":-32600,"message":"Invalid Request"},"id":null}""";

    private readonly RawPeer _peer = new();

    public ValueTask DisposeAsync() => _peer.DisposeAsync();

    [Theory]
    [InlineData(
        """{"jsonrpc":"2.0","method":"subtract","params":[42,23],"id":1}""",
        """{"jsonrpc":"2.0","result":19,"id":1}"""
    )]
    [InlineData(
        """{"jsonrpc":"2.0","method":"subtract","params":[23,42],"id":2}""",
        """{"jsonrpc":"2.0","result":-19,"id":2}"""
    )]
    [InlineData(
        """{"jsonrpc":"2.0","method":"subtract","params":{"subtrahend":23,"minuend":42},"id":3}""",
        """{"jsonrpc":"2.0","result":19,"id":3}"""
    )]
    [InlineData(
        """{"jsonrpc":"2.0","method":"subtract","params":{"minuend":42,"subtrahend":23},"id":4}""",
        """{"jsonrpc":"2.0","result":19,"id":4}"""
    )]
    [InlineData(
        """{"jsonrpc":"2.0","method":"foobar","id":"1"}""",
        """{"jsonrpc":"2.0","error":{"code":-32601,"message":"Method not found"},"id":"1"}"""
    )]
    [InlineData("""{"jsonrpc":"2.0","method":"foobar,"params":"bar","baz]""", ParseError)]
    [InlineData("""{"jsonrpc":"2.0","method":1,"params":"bar"}""", Invalid)]
    [InlineData(
        """[{"jsonrpc":"2.0","method":"sum","params":[1,2,4],"id":"1"},{"jsonrpc":"2.0","method"]""",
        ParseError
    )]
    [InlineData("[]", Invalid)]
    [InlineData("[1]", $"[{Invalid}]")]
    [InlineData("[1,2,3]", $"[{Invalid},{Invalid},{Invalid}]")]
    public async Task An_example_gets_the_specified_reply(string request, string reply)
    {
        AssertJson(reply, await _peer.AskAsync(request));
        await AssertNothingElseAsync();
    }

    [Fact]
    public async Task The_mixed_batch_gets_the_specified_replies()
    {
        JsonNode replies = await _peer.AskAsync(
            """
            [
              {"jsonrpc": "2.0", "method": "sum", "params": [1,2,4], "id": "1"},
              {"jsonrpc": "2.0", "method": "notify_hello", "params": [7]},
              {"jsonrpc": "2.0", "method": "subtract", "params": [42,23], "id": "2"},
              {"foo": "boo"},
              {"jsonrpc": "2.0", "method": "foo.get", "params": {"name": "myself"}, "id": "5"},
              {"jsonrpc": "2.0", "method": "get_data", "id": "9"}
            ]
            """
        );
        AssertJson(
            $$"""
            [{{Invalid}}, {"jsonrpc":"2.0","result":7,"id":"1"}, {"jsonrpc":"2.0","result":19,"id":"2"},
             {"jsonrpc":"2.0","error":{"code":-32601,"message":"Method not found"},"id":"5"}, {"jsonrpc":"2.0","result":["hello",5],"id":"9"}]
            """,
            new JsonArray([
                .. replies.AsArray().OrderBy(reply => (string?)reply!["id"]).Select(reply => reply!.DeepClone()),
            ])
        );
        Assert.Equal("hello 7", await _peer.Witness.NextAsync());
    }

    [Fact]
    public async Task Notifications_get_no_reply_alone_or_in_a_batch()
    {
        await _peer.SendAsync(
            Notification("update", "[1,2,3,4,5]"),
            """{"jsonrpc":"2.0","method":"foobar"}""",
            $"[{Notification("notify_sum", "[1,2,4]")},{Notification("notify_hello", "[7]")}]",
            Notification("notify_hello", "[\"bad\"]")
        );
        await AssertNothingElseAsync();
        Assert.Equal(("update 5", "hello 7"), (await _peer.Witness.NextAsync(), await _peer.Witness.NextAsync()));
        Assert.Contains("notify_hello takes int", _peer.Log.Text, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("null")]
    [InlineData("-0")]
    [InlineData("1.50")]
    [InlineData("1E2")]
    [InlineData("123456789012345678901234567890")]
    [InlineData("\"\"")]
    [InlineData("\"\\u0061 é\\\"\"")]
    public async Task An_id_is_echoed_exactly(string id)
    {
        await _peer.SendAsync(Request(id, "sum", "[]"));
        Assert.Equal($$"""{"jsonrpc":"2.0","id":{{id}},"result":0}""", await _peer.ReadTextAsync());
    }

    [Theory]
    [InlineData("subtract", """[{"minuend":3,"subtrahend":1}]""", "2")]
    [InlineData("subtract", "[3,1,10]", "12")]
    [InlineData("area", "[2,3]", "6")]
    [InlineData("sum", "[[1,2]]", "3")]
    [InlineData("sum", """{"numbers":[1,2]}""", "3")]
    [InlineData("rows", "[[1,2]]", "1")]
    [InlineData("echo", """["a"]""", "\"a\"")]
    [InlineData("ech\\u006f", """{"text":"a"}""", "\"a\"")]
    [InlineData("any", """{"value":1}""", """{"value":1}""")]
    [InlineData("any", "[[1]]", "[1]")]
    [InlineData("get_data", "[]", """["hello",5]""")]
    [InlineData("get_data", "null", """["hello",5]""")]
    [InlineData("update", "[]", "null")]
    public async Task Params_may_be_an_object_one_in_an_array_or_positional(
        string method,
        string json,
        string result
    ) =>
        AssertJson(
            $$"""{"jsonrpc":"2.0","id":1,"result":{{result}}}""",
            await _peer.AskAsync(Request(1, method, json))
        );

    [Fact]
    public async Task An_object_that_is_no_case_of_a_union_is_not_taken_for_params_by_name()
    {
        string reply = (await _peer.AskAsync(Request(1, "isSide", """{"minuend":1}"""))).ToJsonString();
        Assert.Contains("isSide takes Figure", reply, StringComparison.Ordinal);
        Assert.DoesNotContain("By name", reply, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(
        """{"jsonrpc":"2.0","id":1,"method":"subtract","params":[1]}""",
        -32602,
        "$.params.subtrahend is missing"
    )]
    [InlineData(
        """{"jsonrpc":"2.0","id":1,"method":"subtract","params":[1,2,3,4]}""",
        -32602,
        "3 positional values at most"
    )]
    [InlineData("""{"jsonrpc":"2.0","id":1,"method":"echo"}""", -32602, "echo takes string, but $.params is missing")]
    [InlineData(
        """{"jsonrpc":"2.0","id":1,"method":"echo","params":{"words":"a"}}""",
        -32602,
        "$.params is an object. By name, it is \"text\"."
    )]
    [InlineData("""{"jsonrpc":"2.0","id":1,"method":"get_data","params":[1]}""", -32602, "0 positional values")]
    [InlineData("""{"jsonrpc":"2.0","id":1,"method":"echo","params":"a"}""", -32600, "must be an object or an array")]
    [InlineData("""{"id":1,"method":"get_data"}""", -32600, "must be \"2.0\"")]
    [InlineData("""{"jsonrpc":"2.0","id":1,"method":"get_data","method":"secret"}""", -32600, "appears twice")]
    [InlineData("""{"jsonrpc":"2.0","id":{},"method":"get_data"}""", -32600, "The id must be")]
    [InlineData("""{"jsonrpc":"2.0","id":1,"method":"subtrakt"}""", -32601, "The nearest is \"subtract\"")]
    [InlineData("""{"jsonrpc":"2.0","id":1,"method":"local"}""", -32601, null)]
    [InlineData("""{"jsonrpc":"2.0","id":1,"method":"secret"}""", -32010, null)]
    [InlineData("""{"jsonrpc":"2.0","id":1,"method":"unserializable"}""", -32603, null)]
    public async Task A_bad_request_gets_its_code_and_cause(string request, int code, string? cause)
    {
        JsonNode error = (await _peer.AskAsync(request))["error"]!;
        Assert.Equal(code, (int)error["code"]!);
        Assert.Contains(cause ?? "nothing", (string?)error["data"]?["message"] ?? "nothing", StringComparison.Ordinal);
        await AssertNothingElseAsync();
    }

    private async Task AssertNothingElseAsync() =>
        Assert.Equal("last", (string?)(await _peer.AskAsync(Request("\"last\"", "sum", "[]")))["id"]);
}
