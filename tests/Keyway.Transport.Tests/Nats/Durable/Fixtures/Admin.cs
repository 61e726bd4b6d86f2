using System.Text.Json.Nodes;
using NATS.Client.Core;

namespace Keyway.Transport.Tests;

/// <summary>
/// Does what an operator does to streams and consumers. It speaks the server's own JSON, so that a change touches no
/// setting but those that it names.
/// </summary>
internal sealed class Admin(NatsConnection connection)
{
    private static readonly NatsSubOpts Patiently = new() { Timeout = Patience.Limit };

    /// <summary>Makes a stream such as <c>post~queue</c> for its usual subjects.</summary>
    public Task CreateStreamAsync(string stream, string settings)
    {
        var config = new JsonObject
        {
            ["name"] = stream,
            ["subjects"] = new JsonArray($"{stream.Replace('~', '.')}.>"),
            ["retention"] = stream.EndsWith("~queue", StringComparison.Ordinal) ? "workqueue" : "limits",
            ["storage"] = "file",
            ["discard"] = "new",
        };
        return AskAsync($"$JS.API.STREAM.CREATE.{stream}", Merge(config, settings));
    }

    public async Task ChangeStreamAsync(string stream, string settings) =>
        await AskAsync($"$JS.API.STREAM.UPDATE.{stream}", Merge(await SettingsAsync(stream), settings));

    public Task DeleteStreamAsync(string stream) => AskAsync($"$JS.API.STREAM.DELETE.{stream}");

    public Task CreateConsumerAsync(string stream, string consumer, JsonNode config) =>
        AskAsync(
            $"$JS.API.CONSUMER.DURABLE.CREATE.{stream}.{consumer}",
            new JsonObject { ["stream_name"] = stream, ["config"] = config.DeepClone() }
        );

    public async Task ChangeConsumerAsync(string stream, string consumer, string settings) =>
        await CreateConsumerAsync(stream, consumer, Merge(await SettingsAsync(stream, consumer), settings));

    public async Task<JsonNode> SettingsAsync(string stream) =>
        (await AskAsync($"$JS.API.STREAM.INFO.{stream}"))["config"]!.DeepClone();

    public async Task<JsonNode> SettingsAsync(string stream, string consumer) =>
        (await AskAsync($"$JS.API.CONSUMER.INFO.{stream}.{consumer}"))["config"]!.DeepClone();

    /// <summary>
    /// Takes a snapshot of a stream. The function that it gives restores the stream after its deletion.
    /// </summary>
    public async Task<Func<Task>> BackUpAsync(string stream)
    {
        string inbox = connection.NewInbox();
        await using INatsSub<byte[]> arriving = await connection.SubscribeCoreAsync<byte[]>(inbox);
        var request = new JsonObject { ["deliver_subject"] = inbox };
        JsonNode snapshot = await AskAsync($"$JS.API.STREAM.SNAPSHOT.{stream}", request);

        // An empty message ends the snapshot.
        List<byte[]> chunks = [];
        while (await arriving.Msgs.ReadAsync().Soon() is { Data: { } chunk } message)
        {
            chunks.Add(chunk);
            if (message.ReplyTo is not null)
            {
                await message.ReplyAsync("");
            }
        }

        return () => RestoreAsync(stream, snapshot, chunks);
    }

    /// <summary>Gives a copy of the settings, with the members of a JSON object set over them.</summary>
    public static JsonNode Merge(JsonNode settings, string changes)
    {
        JsonNode merged = settings.DeepClone();
        foreach (var (name, value) in JsonNode.Parse(changes)!.AsObject())
        {
            merged[name] = value?.DeepClone();
        }

        return merged;
    }

    private async Task RestoreAsync(string stream, JsonNode snapshot, List<byte[]> chunks)
    {
        var request = new JsonObject
        {
            ["config"] = snapshot["config"]!.DeepClone(),
            ["state"] = snapshot["state"]!.DeepClone(),
        };
        JsonNode opened = await AskAsync($"$JS.API.STREAM.RESTORE.{stream}", request);
        string upload = (string)opened["deliver_subject"]!;
        foreach (byte[] chunk in chunks)
        {
            await connection.RequestAsync<byte[], string>(upload, chunk, replyOpts: Patiently);
        }

        await AskAsync(upload);
    }

    private async Task<JsonNode> AskAsync(string subject, JsonNode? request = null)
    {
        string text = request?.ToJsonString() ?? "";
        NatsMsg<string> reply = await connection.RequestAsync<string, string>(subject, text, replyOpts: Patiently);
        JsonNode answer = JsonNode.Parse(reply.Data!)!;
        Assert.True(answer["error"] is null, $"The server refused {subject}: {reply.Data}");
        return answer;
    }
}
