using System.Net;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace Keyway.EndToEnd.Tests;

public sealed class WebhooksSampleTests
{
    private const string Deliveries = "webhooks/deliveries.jsonl";

    private static readonly JsonSerializerOptions Indented = new() { WriteIndented = true };

    [Fact]
    public async Task With_no_argument_it_shows_each_handled_action()
    {
        Command run = (await RunAsync([])).AssertSuccess();
        Assert.Equal(17, run.Lines.Length);
        Assert.Contains(
            "example/teapot: maintainer merged pull request #13: Convert Fahrenheit before reporting",
            run.Lines
        );
        Assert.Equal("18 deliveries: 16 handled, 2 unhandled, 0 invalid", run.Lines[^1]);
    }

    [Fact]
    public async Task An_invalid_delivery_is_reported_and_the_rest_still_handled()
    {
        const string Star =
            """{"name":"star","payload":{"action":"created","repository":{"full_name":"a/b"},"sender":{"login":"c\u001b[2J\nd"}}}""";
        Command run = await RunAsync(
            ["-"],
            Encoding.UTF8.GetBytes("""{"name":"push","payload":{"ref":7}}""" + "\n" + Star)
        );
        Assert.Equal(1, run.ExitCode);
        Assert.Equal(
            "Line 1: push takes PushEvent, but $.payload.ref is a number (expected string).",
            run.Error.Trim()
        );
        Assert.Equal(
            ["a/b: c [2J d starred the repository", "2 deliveries: 1 handled, 0 unhandled, 1 invalid"],
            run.Lines
        );
    }

    [Fact]
    public async Task A_missing_file_is_named()
    {
        Command run = await RunAsync(["absent.jsonl"]);
        Assert.Equal(2, run.ExitCode);
        Assert.StartsWith("Cannot read absent.jsonl", run.Error, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("lines", "\r\n\r\n", "utf-8")]
    [InlineData("lines", "\r\n", "utf-16")]
    [InlineData("array", "\n", "utf-8")]
    [InlineData("indented", "\r\n", "utf-16BE")]
    [InlineData("indented array", "\n", "utf-8")]
    public async Task The_corpus_gives_one_result_however_it_is_saved(string layout, string lineEnd, string encoding)
    {
        Command original = (await RunAsync([Needs.Corpus(Deliveries)])).AssertSuccess();
        Assert.Equal("273 deliveries: 43 handled, 230 unhandled, 0 invalid", original.Lines[^1]);

        string[] lines = File.ReadAllLines(Needs.Corpus(Deliveries));
        string text = layout switch
        {
            "array" => $"[{string.Join(',', lines)}]",
            "indented" => string.Join('\n', lines.Select(line => JsonNode.Parse(line)!.ToJsonString(Indented))),
            "indented array" => new JsonArray([.. lines.Select(line => JsonNode.Parse(line))]).ToJsonString(Indented),
            _ => string.Join('\n', lines),
        };
        Assert.Equal(
            original,
            await RunAsync(["-"], Encoding.GetEncoding(encoding).GetBytes("\uFEFF" + text.ReplaceLineEndings(lineEnd)))
        );
    }

    [Fact]
    public async Task A_hundred_times_the_corpus_fits_a_heap_a_tenth_of_its_size()
    {
        byte[] corpus = File.ReadAllBytes(Needs.Corpus(Deliveries));
        var start = Command.Describe("dotnet", [Command.Built("Webhooks"), "-"]);
        start.Environment["DOTNET_GCHeapHardLimit"] = $"{corpus.Length * 10:X}";
        Command run = await Command.RunAsync(start, async input =>
        {
            for (int i = 0; i < 100; i++)
            {
                await input.WriteAsync(corpus);
            }
        });
        Assert.Equal("27300 deliveries: 4300 handled, 23000 unhandled, 0 invalid", run.AssertSuccess().Lines[^1]);
    }

    [Fact]
    public async Task The_corpus_signed_and_posted_gives_what_the_file_gives_and_a_wrong_signature_runs_nothing()
    {
        string[] fromFile = (await RunAsync([Needs.Corpus(Deliveries)])).Lines;
        using RunningServer server = await RunningServer.StartAsync(
            null,
            "dotnet",
            Command.Built("Webhooks"),
            "--serve",
            "--secret",
            "right"
        );
        foreach (
            JsonElement delivery in File.ReadLines(Needs.Corpus(Deliveries)).Select(line => JsonElement.Parse(line))
        )
        {
            Assert.Equal(HttpStatusCode.Unauthorized, (await PostAsync(delivery, "wrong")).StatusCode);
            (await PostAsync(delivery, "right")).EnsureSuccessStatusCode();
        }

        Assert.Equal(fromFile, (await server.StopAsync()).Select(line => line.Trim()));

        Task<HttpResponseMessage> PostAsync(JsonElement delivery, string secret)
        {
            byte[] body = Encoding.UTF8.GetBytes(delivery.GetProperty("payload").GetRawText());
            return server.Client.SendAsync(
                new(HttpMethod.Post, "/")
                {
                    Content = new ByteArrayContent(body) { Headers = { ContentType = new("application/json") } },
                    Headers =
                    {
                        { "X-GitHub-Event", delivery.GetProperty("name").GetString() },
                        {
                            "X-Hub-Signature-256",
                            "sha256="
                                + Convert.ToHexStringLower(HMACSHA256.HashData(Encoding.UTF8.GetBytes(secret), body))
                        },
                    },
                }
            );
        }
    }

    private static Task<Command> RunAsync(string[] arguments, byte[]? input = null) =>
        Command.RunAsync(Command.Describe("dotnet", [Command.Built("Webhooks"), .. arguments]), stream =>
            input is null ? Task.CompletedTask : stream.WriteAsync(input).AsTask()
        );
}
