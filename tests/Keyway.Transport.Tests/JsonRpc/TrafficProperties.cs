using System.Text.Json.Nodes;
using CsCheck;
using static Keyway.Transport.Tests.RawPeer;

namespace Keyway.Transport.Tests;

/// <summary>Valid traffic, cut at random points and corrupted at random.</summary>
public sealed class TrafficProperties
{
    private static readonly Gen<(JsonRpcFraming Framing, int Seed, int Damages)> Cases = Gen.Select(
        Gen.Enum<JsonRpcFraming>(),
        Gen.Int,
        Gen.Int[0, 4]
    );

    // Ids and payloads are such that no few damaged bytes turn one into another, which no receiver could detect.
    private static readonly string[] Names = ["aaaaé", "bbbb😀", "cccc", "dddd", "eeee"];

    [Fact]
    public Task A_server_answers_each_request_with_its_own_result_or_an_error_and_then_ends() =>
        Cases.HoldsAsync(1500, async sample =>
        {
            var log = new LogBook();
            await using var peer = new RawPeer(
                new()
                {
                    Framing = sample.Framing,
                    Logger = log,
                    ShutdownTimeout = Timeout.InfiniteTimeSpan,
                }
            );
            string[] requests = [.. Names.Select(name => Request($"\"{name}\"", "echo", $"[\"{name}\"]"))];
            await SendAsync(
                peer,
                sample,
                requests[0],
                Notification("update", "[1]"),
                $"[{requests[1]},{requests[2]}]",
                requests[3],
                Notification("$/cancelRequest", """{"id":9}"""),
                requests[4]
            );

            List<JsonNode?> replies = [];
            while (await peer.ReadAsync() is { } reply)
            {
                replies.AddRange(reply as JsonArray ?? [reply.DeepClone()]);
            }

            // A byte of damage changes one letter at most, so most letters of a result are still those of its id.
            JsonNode[] results = [.. replies.OfType<JsonNode>().Where(reply => reply["result"] is not null)];
            Assert.All(results, reply =>
                Assert.Contains(reply["result"]!.ToString(), letter =>
                    char.IsAsciiLetterLower(letter)
                    && reply["id"]!.ToString().Contains(letter, StringComparison.Ordinal)
                )
            );
            Assert.True(sample.Damages > 0 || results.Length == Names.Length);
            await peer
                .Connection.Completion.Soon()
                .ContinueWith(
                    ended =>
                        Assert.True(
                            ended.IsCompletedSuccessfully
                                || ended.Exception!.InnerException
                                    is TransportException { InnerException.Message: var cause }
                                    && IsOfFraming(cause)
                        ),
                    TaskScheduler.Default
                );
            Assert.DoesNotContain("Error:", log.Text, StringComparison.Ordinal);
        });

    [Fact]
    public Task A_caller_gets_its_own_result_or_an_error() => Cases.HoldsAsync(1500, async sample =>
        {
            await using var peer = new RawPeer(new() { Framing = sample.Framing, Logger = new LogBook() });
            Task<string>[] calls = [.. Names.Select(name => peer.Calls.SendAsync(Calculator.Echo, name).AsTask())];
            await SendAsync(
                peer,
                sample,
                [
                    .. Names
                        .Index()
                        .Reverse()
                        .Select(name => $$"""{"jsonrpc":"2.0","id":{{name.Index + 1}},"result":"{{name.Item}}"}"""),
                ]
            );
            foreach (var (call, name) in calls.Zip(Names))
            {
                if (await Record.ExceptionAsync(call.Soon) is { } error)
                {
                    Assert.IsType<TransportException>(error);
                    Assert.NotEqual(0, sample.Damages);
                }
                else
                {
                    Assert.Contains(name[0], await call);
                }
            }
        });

    private static bool IsOfFraming(string cause) =>
        cause.Contains("header", StringComparison.OrdinalIgnoreCase)
        || cause.Contains("Content-Length", StringComparison.Ordinal)
        || cause.Contains("middle of a message", StringComparison.Ordinal);

    private static async Task SendAsync(
        RawPeer peer,
        (JsonRpcFraming, int Seed, int Damages) sample,
        params string[] messages
    )
    {
        var random = new Random(sample.Seed);
        byte[] telling = [.. "{}[]\",:\\\r\n 09"u8, 0x00, 0xFF];
        List<byte> traffic = [.. messages.SelectMany(peer.Frame)];
        for (int i = 0; i < sample.Damages && traffic.Count > 0; i++)
        {
            // One time in eight, the traffic ends there.
            int at = random.Next(traffic.Count);
            traffic.RemoveRange(at, random.Next(8) == 0 ? traffic.Count - at : random.Next(2));
            traffic.InsertRange(at, random.GetItems(telling, random.Next(2)));
        }

        foreach (byte[] piece in traffic.Chunk(random.Next(1, 60)))
        {
            await peer.WriteAsync(piece);
            await Task.Yield();
        }

        peer.StopSending();
    }
}
