using System.Net.ServerSentEvents;
using System.Text;
using System.Text.Json;
using CsCheck;

namespace Keyway.Transport.Tests;

/// <summary>How the client reads the bytes of other people's streams.</summary>
public sealed class StreamReadingTests
{
    private const string Lines = "application/jsonl";

    private static readonly Gen<string> Word = Gen.OneOf("a", " ", ":", "é", "😀", "\"", "\\", "data: ", new('x', 3000))
        .Array[0, 4]
        .Select(parts => string.Concat(parts));

    private static readonly Gen<int> PieceSize = Gen.OneOf(1, 2, 3, 7, 4096, int.MaxValue);

    private static readonly Gen<string> ByteOrderMark = Gen.OneOf("", "\uFEFF");

    [Fact]
    public Task Events_are_read_as_the_frameworks_parser_reads_them()
    {
        Gen<string> field = Gen.OneOf(
            Gen.Select(Gen.OneOf("data:", "data: ", "id: ", "id:\0", "event: x", ":", "other: "), Word, string.Concat),
            Gen.OneOf("data", "id", "retry: 15", "retry: 1.5", "retry:", "Data: a")
        );
        Gen<string[]> block = Gen.Select(field.Array[0, 4], Word, (fields, word) =>
            (string[])[.. fields, "data: " + word, ""]
        );
        Gen<string> body = Gen.Select(
            ByteOrderMark,
            block.Array[0, 5],
            Gen.OneOf("\n", "\r\n", "\r"),
            Word,
            (mark, blocks, lineBreak, unfinished) =>
                mark + string.Concat(blocks.SelectMany(lines => lines).Select(line => line + lineBreak)) + unfinished
        );

        return Gen.Select(body, PieceSize)
            .HoldsAsync(400, async sample =>
            {
                (string text, int pieceSize) = sample;
                using var bytes = new MemoryStream(Encoding.UTF8.GetBytes(text));
                var server = new ScriptedServer(new Answer(text) { PieceSize = pieceSize });

                List<SseItem<string>> items = await server.Connect().SendAsync(Jukebox.Titles).ToListAsync();

                Assert.Equal(SseParser.Create(bytes).Enumerate().Select(PartsOf), items.Select(PartsOf));
            });

        static (string, string, string?, TimeSpan?) PartsOf(SseItem<string> item) =>
            (item.Data, item.EventType, item.EventId, item.ReconnectionInterval);
    }

    [Fact]
    public Task Lines_are_read_however_they_are_ended_and_split()
    {
        Gen<string> lineBreak = Gen.OneOf("\n", "\r\n", "\n\n", " \n \r\n");
        return Gen.Select(Word.Array[0, 6], lineBreak, Gen.Bool, ByteOrderMark, PieceSize)
            .HoldsAsync(300, async sample =>
            {
                (string[] titles, string between, bool endsWithBreak, string mark, int pieceSize) = sample;
                IEnumerable<string> lines = titles.Select(title => JsonSerializer.Serialize(new { title }));
                string body = mark + string.Join(between, lines) + (endsWithBreak ? between : "");
                var server = new ScriptedServer(new Answer(body, Lines) { PieceSize = pieceSize });

                List<Song> songs = await server.Connect().SendAsync(Jukebox.Lines).ToListAsync();

                Assert.Equal(titles, songs.Select(song => song.Title));
            });
    }

    [Fact]
    public Task Any_text_gives_items_or_one_of_Keyways_errors() =>
        Gen.OneOf(
                "data:",
                "event: error",
                "id:",
                "\n",
                "\n\n",
                "\r",
                "{",
                "}",
                "\"title\":",
                "\"\\ud800\"",
                "null",
                "\0"
            )
            .Array[0, 12]
            .HoldsAsync(500, async parts =>
            {
                string body = string.Concat(parts) + "\n\n";
                Dispatcher<Jukebox> events = new ScriptedServer(new Answer(body)).Connect(maxSize: 30);
                Dispatcher<Jukebox> lines = new ScriptedServer(new Answer(body, Lines)).Connect(maxSize: 30);

                Exception?[] outcomes =
                [
                    await Record.ExceptionAsync(() => events.SendAsync(Jukebox.Events).CountAsync().Soon()),
                    await Record.ExceptionAsync(() => lines.SendAsync(Jukebox.Lines).CountAsync().Soon()),
                ];

                Assert.All(outcomes, outcome => Assert.True(outcome is null or KeywayException, $"{outcome}"));
            });

    [Fact]
    public async Task Events_of_every_type_are_items_until_the_ending()
    {
        const string Body =
            "data: {\"title\":\"a\"}\n\nevent: delta\ndata: {\"title\":\"b\"}\n\ndata: [DONE]\n\ndata: ?\n\n";

        List<Song> songs = await new ScriptedServer(new Answer(Body)).Connect().SendAsync(Jukebox.Chat).ToListAsync();

        Assert.Equal([new("a"), new("b")], songs);
    }

    [Fact]
    public async Task The_type_of_an_event_without_data_does_not_pass_to_the_next()
    {
        var server = new ScriptedServer(new Answer("event: ping\n\ndata: a\n\n"));

        Assert.Equal("message", (await server.Connect().SendAsync(Jukebox.Titles).SingleAsync()).EventType);
    }

    [Fact]
    public async Task Lines_may_have_an_ending_and_come_under_a_kindred_media_type()
    {
        var server = new ScriptedServer(new Answer("{\"title\":\"a\"}\n[DONE]", Lines));

        Assert.Equal(new Song("a"), await server.Connect().SendAsync(Jukebox.Batch).SingleAsync());
        Assert.Equal("application/x-ndjson", server.Accept);
    }

    [Theory]
    [InlineData("{\"title\":\"a\"}\n", Lines, TransportFault.Disconnected)]
    [InlineData("{\"title\":\"a\"}\n{\"tit", Lines, TransportFault.BadReply)]
    [InlineData("{\"title\":\"a\"}\n[DONE]\n", "text/html", TransportFault.BadReply)]
    public async Task A_body_that_is_not_the_whole_stream_is_an_error(string body, string type, TransportFault fault)
    {
        IAsyncEnumerable<Song> songs = new ScriptedServer(new Answer(body, type)).Connect().SendAsync(Jukebox.Batch);

        Assert.Equal(fault, (await Assert.ThrowsAsync<TransportException>(() => songs.CountAsync().Soon())).Fault);
    }

    [Fact]
    public async Task Another_servers_error_event_is_thrown_with_its_message()
    {
        var server = new ScriptedServer(new Answer("event: error\ndata: {\"message\":\"Overloaded\"}\n\n"));

        var error = await Assert.ThrowsAsync<RemoteException>(() =>
            server.Connect().SendAsync(Jukebox.Chat).CountAsync().Soon()
        );

        Assert.EndsWith("It says: Overloaded", error.Message, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Data_cannot_set_another_part_of_its_item()
    {
        var server = new ScriptedServer(new Answer("data: {\"title\":\"a\"},\"eventId\":\"x\"\n\n"));

        var error = await Assert.ThrowsAsync<TransportException>(() =>
            server.Connect().SendAsync(Jukebox.Events).CountAsync().Soon()
        );

        Assert.Equal(TransportFault.BadReply, error.Fault);
    }

    [Theory]
    [InlineData(":\n\n", "data: {\"title\":\"a\"}\n\ndata: [DONE]\n\n", "text/event-stream")]
    [InlineData(": ping\n", "data: {\"title\":\"a\"}\n\ndata: [DONE]\n\n", "text/event-stream")]
    [InlineData("\n", "{\"title\":\"a\"}\n", Lines)]
    public async Task The_limit_counts_an_items_bytes_and_no_keep_alives(string keepAlive, string item, string type)
    {
        var answer = new Answer(string.Concat(Enumerable.Repeat(keepAlive, 500)) + item, type) { PieceSize = 5 };
        int itemSize = "{\"title\":\"a\"}".Length;

        Assert.Equal(1, await CountAsync(itemSize));
        var error = await Assert.ThrowsAsync<TransportException>(() => CountAsync(itemSize - 1));
        Assert.Contains("MaxMessageSize", error.Message, StringComparison.Ordinal);

        Task<int> CountAsync(int maxSize)
        {
            Dispatcher<Jukebox> jukebox = new ScriptedServer(answer).Connect(maxSize);
            return (type == Lines ? jukebox.SendAsync(Jukebox.Lines) : jukebox.SendAsync(Jukebox.Chat))
                .CountAsync()
                .Soon();
        }
    }

    [Theory]
    [InlineData("data: 1\n")]
    [InlineData("1")]
    public async Task An_event_or_a_line_that_never_ends_is_refused(string part)
    {
        var server = new ScriptedServer(Answer.Cut(string.Concat(Enumerable.Repeat(part, 10_000))));

        var error = await Assert.ThrowsAsync<TransportException>(() =>
            server.Connect(maxSize: 100).SendAsync(Jukebox.Chat).CountAsync().Soon()
        );

        Assert.Contains("MaxMessageSize", error.Message, StringComparison.Ordinal);
    }
}
