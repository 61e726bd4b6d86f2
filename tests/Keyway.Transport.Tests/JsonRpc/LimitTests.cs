using System.Text;
using System.Text.Json.Nodes;
using static Keyway.Transport.Tests.RawPeer;

namespace Keyway.Transport.Tests;

public sealed class LimitTests
{
    private readonly LogBook _log = new();

    [Theory]
    [InlineData(JsonRpcFraming.Headers)]
    [InlineData(JsonRpcFraming.Lines)]
    public async Task A_message_too_large_is_refused_before_its_end_and_the_connection_goes_on(JsonRpcFraming framing)
    {
        await using var peer = new RawPeer(
            new()
            {
                Framing = framing,
                Json = new() { MaxMessageSize = 1000 },
                Logger = _log,
            }
        );
        byte[] frame = peer.Frame(Request(1, "echo", $"[\"{new string('x', 100_000)}\"]"));
        await peer.WriteAsync(frame.AsMemory(0, 2000));
        JsonNode refusal = (await peer.ReadAsync())!;
        Assert.Equal((1, "too_large"), ((int)refusal["id"]!, (string?)refusal["error"]!["data"]!["reason"]));

        await peer.WriteAsync(frame.AsMemory(2000));
        Assert.Equal(3, (int)(await peer.AskAsync(Request(2, "sum", "[1,2]")))["result"]!);
        Assert.Contains(
            "its result cannot be sent",
            (string?)(await peer.AskAsync(Request(3, "repeat", "[1000]")))["error"]!["message"],
            StringComparison.Ordinal
        );
        Assert.Equal(
            RefusalReason.TooLarge,
            (
                await Assert.ThrowsAsync<RefusedException>(() =>
                    peer.Calls.SendAsync(Calculator.Echo, new string('x', 1000)).Soon()
                )
            ).Reason
        );
    }

    [Fact]
    public async Task Depth_batch_length_and_a_batchs_reply_are_limited()
    {
        await using var peer = new RawPeer(
            new()
            {
                MaxBatchLength = 2,
                Json = new() { MaxDepth = 5, MaxMessageSize = 1000 },
                Logger = _log,
            }
        );
        Assert.Contains(
            "depth of 5",
            (await peer.AskAsync(Request(1, "any", "[[[[[[1]]]]]]"))).ToJsonString(),
            StringComparison.Ordinal
        );
        Assert.Contains(
            "MaxBatchLength",
            (await peer.AskAsync($"[{Notification("update", "[]")},1,2]")).ToJsonString(),
            StringComparison.Ordinal
        );
        JsonArray replies = (
            await peer.AskAsync($"[{Request(1, "repeat", "[600]")},{Request(2, "repeat", "[600]")}]")
        ).AsArray();
        Assert.Equal([false, true], replies.Select(reply => reply!["error"] is not null));
    }

    [Theory]
    [InlineData("X-Padding: ", "MaxHeaderSize")]
    [InlineData("Content-Type: text\r\n\r\n", "no Content-Length")]
    [InlineData("Content-Length: -1\r\n", "as a number")]
    [InlineData("Content-Length: 1\r\nContent-Length: 2\r\n", "given once")]
    [InlineData("{\"jsonrpc\":\"2.0\"}\n", "set Framing to Lines")]
    public async Task Broken_framing_gets_an_error_and_ends_the_connection(string start, string cause)
    {
        await using var peer = new RawPeer();
        await peer.WriteAsync(Encoding.UTF8.GetBytes(start + new string('x', 9000)));
        Assert.Contains(
            cause,
            (string?)(await peer.ReadAsync())!["error"]!["data"]!["message"],
            StringComparison.Ordinal
        );
        Assert.Contains(
            cause,
            (await Assert.ThrowsAsync<TransportException>(peer.Connection.Completion.Soon)).Message,
            StringComparison.Ordinal
        );
        Assert.Null(await peer.ReadAsync());
    }

    [Fact]
    public async Task Open_streams_are_limited()
    {
        await using var peer = new RawPeer(new() { MaxOpenStreams = 1 });
        AssertJson("""{"token":1}""", (await peer.AskAsync(Request(1, "count", "[1]")))["result"]);
        Assert.Equal("busy", (string?)(await peer.AskAsync(Request(2, "count", "[1]")))["error"]!["data"]!["reason"]);
        AssertJson(
            """{"values":[1],"finished":false}""",
            (await peer.AskAsync(Request(3, "$/enumerator/next", """{"token":1}""")))["result"]
        );
        AssertJson(
            """{"values":[],"finished":true}""",
            (await peer.AskAsync(Request(4, "$/enumerator/next", "[1]")))["result"]
        );
        AssertJson("""{"token":2}""", (await peer.AskAsync(Request(5, "count", "[1]")))["result"]);
    }

    [Theory]
    [InlineData(JsonRpcFraming.Headers)]
    [InlineData(JsonRpcFraming.Lines)]
    public async Task A_large_message_may_come_split_inside_its_header_and_its_characters(JsonRpcFraming framing)
    {
        await using var peer = new RawPeer(new() { Framing = framing });
        string text = string.Concat(Enumerable.Repeat("é😀", 20_000));
        byte[] frame = peer.Frame(Request(1, "echo", $"[\"{text}\"]"));
        for (int at = 0, size; at < frame.Length; at += size)
        {
            size = at < 100 ? 1 : Math.Min(7, frame.Length - at);
            await peer.WriteAsync(frame.AsMemory(at, size));
            await Task.Delay(at < 30 ? 1 : 0);
        }

        Assert.Equal(text, (string?)(await peer.ReadAsync())!["result"]);
    }
}
