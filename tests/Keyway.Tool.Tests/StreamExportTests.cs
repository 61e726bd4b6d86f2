using System.Net.ServerSentEvents;
using System.Text.Json.Nodes;
using Microsoft.AspNetCore.Builder;
using static Keyway.Tool.Tests.Tools;

namespace Keyway.Tool.Tests;

/// <summary>How the exports show streams with ids, and streams in plain formats.</summary>
public sealed class StreamExportTests
{
    private const string Song = """{"$ref":"#/components/schemas/Song"}""";
    private const string SongData =
        $$"""{"type":"string","contentMediaType":"application/json","contentSchema":{{Song}}}""";

    private static readonly Lazy<Task<string>> Document = new(() =>
        ExportAsync(OwnAssembly, nameof(Jukebox), "openapi")
    );

    [Theory]
    [InlineData("/lines", $$"""{"application/jsonl":{"x-oai-itemSchema":{{Song}} } }""")]
    [InlineData(
        "/batch",
        $$"""{"application/x-ndjson":{"x-oai-itemSchema":{{Song}},"x-keyway-stream-end":"[DONE]"} }"""
    )]
    [InlineData(
        "/events",
        $$"""
            {"text/event-stream":{"x-oai-itemSchema":{"type":"object","required":["data"],"properties":{
              "data":{{SongData}},"event":{"type":"string"},"id":{"type":"string"},
              "retry":{"type":"integer","minimum":0} } } } }
            """
    )]
    [InlineData(
        "/words",
        """
            {"text/event-stream":{"x-keyway-stream-end":"[DONE]","x-oai-itemSchema":{"anyOf":[
              {"type":"object","required":["data"],"properties":{"data":{"type":"string"}}},
              {"type":"object","required":["data"],"properties":{"data":{"type":"string","const":"[DONE]"}}}]}}}
            """
    )]
    [InlineData("/songs", """{"text/event-stream":{"schema":{"$ref":"#/components/schemas/SseItemOfSong"}}}""")]
    public async Task OpenApi_shows_the_format_the_item_and_the_ending(string path, string expected)
    {
        JsonNode document = JsonNode.Parse(await Document.Value)!;

        JsonNode content = document["paths"]![path]!["get"]!["responses"]!["200"]!["content"]!;

        Assert.True(JsonNode.DeepEquals(JsonNode.Parse(expected), content), content.ToJsonString());
    }

    [Fact]
    public async Task The_TypeScript_client_skips_keep_alives_and_resumes()
    {
        using var folder = new Scratch();
        folder.Write("Jukebox.ts", await ExportAsync(OwnAssembly, nameof(Jukebox), "typescript"));
        CopyScript(folder, "streams.ts");
        await CompileAsync(folder, "typescript7");
        var playlist = new Playlist();
        playlist.Add(new SseItem<Song>(new("a")) { EventId = "007", ReconnectionInterval = TimeSpan.Zero });
        await using Site site = await playlist.StartSiteAsync(mapMore: app =>
        {
            app.MapPost("/end", playlist.End);
            app.MapPost("/cut", () =>
            {
                playlist.Cut();
                playlist.Add("b");
            });
        });

        Command run = await NodeAsync(folder.Root, folder.PathOf("streams.js"), site.Address.ToString());

        Assert.Equal(["ok"], run.AssertSuccess().Lines);
        Assert.Equal([null, "007"], playlist.Starts);
    }
}
