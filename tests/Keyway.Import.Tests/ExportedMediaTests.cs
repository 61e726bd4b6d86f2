using System.Net.ServerSentEvents;

namespace Keyway.Import.Tests;

[Schema]
public sealed partial class Radio;

[Path<Radio>("shows")]
public interface IShows
{
    [Http("GET", "/events", StreamsAs = "text/event-stream", StreamEnd = "over")]
    IAsyncEnumerable<SseItem<Tune>> Events();

    [Http("GET", "/words", StreamsAs = "text/event-stream")]
    IAsyncEnumerable<string> Words();

    [Http("GET", "/lines", StreamsAs = "application/json")]
    IAsyncEnumerable<Tune> Lines();

    [Http("PUT", "/tape")]
    Task<StreamedFile> Dub(Stream tape);

    [Http("GET", "/tunes")]
    Task<TunePage> List(TuneQuery query);

    [Http("GET", "/tunes", Produces = "text/csv", ClientOnly = true)]
    Task<string> Csv(TuneQuery query);
}

public sealed record Tune(string Name);

public sealed record TuneQuery([InQuery("folder", AllowReserved = true)] string Folder);

public sealed record TunePage(
    [InResponse(200)] Tune[] Tunes,
    [InHeader("X-Total")] int Total,
    [InHeader("Expires")] DateTimeOffset? Expires
);

/// <summary>What an export writes for streams, streamed files and response headers is imported again.</summary>
public sealed class ExportedMediaTests
{
    [Fact]
    public async Task Streams_files_and_headers_come_back_and_an_action_for_clients_is_not_exported()
    {
        using var folder = new Scratch();
        string tool = Command.Built("Keyway.Tool");
        string[] export = [tool, "export", typeof(Radio).Assembly.Location, "--schema", "Radio", "--format", "openapi"];
        folder.Write("radio.json", (await Command.DotnetAsync(null, export)).AssertSuccess().Output);

        Command import = (
            await Command.DotnetAsync(folder.Root, tool, "import", "radio.json", "--output", "out")
        ).AssertSuccess();

        Assert.Equal("", import.Error);
        string[] code =
        [
            .. Directory
                .EnumerateFiles(folder.PathOf("out"), "*.cs", SearchOption.AllDirectories)
                .SelectMany(File.ReadLines)
                .Select(line => line.Trim()),
        ];
        string[] expected =
        [
            """[Http("GET", "/events", StreamsAs = "text/event-stream", StreamEnd = "over")]""",
            "IAsyncEnumerable<SseItem<Tune>> EventsAsync(CancellationToken cancellationToken);",
            "IAsyncEnumerable<string> WordsAsync(CancellationToken cancellationToken);",
            """[Http("GET", "/lines", StreamsAs = "application/json")]""",
            "IAsyncEnumerable<Tune> LinesAsync(CancellationToken cancellationToken);",
            "Task<global::Keyway.StreamedFile> DubUnbufferedAsync(global::Keyway.StreamedFile body, CancellationToken cancellationToken) =>",
            """[InQuery("folder", AllowReserved = true)]""",
            "public required Tune[] Body { get; init; }",
            "public required int XTotal { get; init; }",
            "public DateTimeOffset? Expires { get; init; }",
        ];
        Assert.Empty(expected.Except(code));
        Assert.DoesNotContain(code, line => line.Contains("text/csv", StringComparison.Ordinal));
    }
}
