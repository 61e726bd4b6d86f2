using System.Net.ServerSentEvents;
using System.Text;
using System.Text.Json;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.DependencyInjection;
using StudioApi;
using VaultApi;

namespace Keyway.Import.Tests;

/// <summary>The further actions of an operation: other media types, streams, headers and large files.</summary>
public sealed class VariantTests
{
    private const string Events = "text/event-stream";
    private const string Json = "application/json";

    [Fact]
    public void Each_real_alternative_is_one_action_and_a_mere_label_is_none()
    {
        Assert.Equal(
            "captions captionsAsStream change changeFromJsonPatch changeFromMergePatch changeWithHeaders "
                + "list listAsCsv listAsPdf listAsStream listWithHeaders log logAsStream probe probeWithHeaders "
                + "start startAsStream startFromMultipart startFromMultipartAsStream "
                + "startFromMultipartAsStreamUnbuffered startFromMultipartUnbuffered "
                + "store storeAsCsv storeWithHeaders swap swapUnbuffered",
            MethodsOf<Studio>()
        );
        Assert.Equal(
            "archive archiveUnbuffered build buildAsJson clear first firstWithHeaders "
                + "shake shakeAsText watch watchAsStream watchUnbuffered",
            MethodsOf<Vault>()
        );
    }

    [Theory]
    [InlineData("data: [DONE]\n\ndata: after the end\n\n")]
    [InlineData("")]
    public async Task Events_beside_JSON_are_typed_items(string ending)
    {
        await using var server = await CannedServer.StartAsync(
            Events,
            "data: {\"text\":\"a\"}\n\ndata: {\"text\":\"b\"}\n\n" + ending
        );

        Word[] words = await server
            .ClientOf<Studio>()
            .SendAsync(Studio.Talks.StartAsStream, new() { Stream = true })
            .ToArrayAsync();

        Assert.Equal(["a", "b"], words.Select(word => word.Text));
        Assert.Equal((Events, """{"stream":true}"""), (server.Accept, server.Body));
    }

    [Fact]
    public async Task A_variant_has_the_failures_of_its_operation()
    {
        await using var server = await CannedServer.StartAsync(Json, """{"text":"too long"}""");
        server.Status = 400;

        var failure = await Assert.ThrowsAsync<FailureException<Word>>(async () =>
            await server.ClientOf<Studio>().SendAsync(Studio.Talks.StartAsStream, new()).ToArrayAsync()
        );

        Assert.Equal("too long", failure.Details.Text);
    }

    [Fact]
    public async Task An_item_schema_types_the_data_of_events_and_its_declared_end_must_come()
    {
        const string Caption = "event: word\nid: 4\ndata: {\"text\":\"a\"}\n\n";
        await using var whole = await CannedServer.StartAsync(Events, Caption + "data: [DONE]\n\n");
        await using var cut = await CannedServer.StartAsync(Events, Caption);

        SseItem<Word> item = await whole.ClientOf<Studio>().SendAsync(Studio.Media.CaptionsAsStream).SingleAsync();

        Assert.Equal(("word", "4", "a"), (item.EventType, item.EventId, item.Data.Text));
        await Assert.ThrowsAsync<TransportException>(async () =>
            await cut.ClientOf<Studio>(new() { MaxResumeAttempts = 0 })
                .SendAsync(Studio.Media.CaptionsAsStream)
                .ToArrayAsync()
        );
    }

    [Fact]
    public async Task Events_with_no_schema_are_texts()
    {
        await using var server = await CannedServer.StartAsync(Events, "event: warn\ndata: low light\n\n");

        SseItem<string> item = await server.ClientOf<Studio>().SendAsync(Studio.Media.LogAsStream).SingleAsync();

        Assert.Equal(("warn", "low light"), (item.EventType, item.Data));
    }

    [Fact]
    public async Task Lines_are_typed_by_the_item_schema_or_by_the_schema()
    {
        await using var server = await CannedServer.StartAsync(
            "application/jsonl",
            "{\"title\":\"a\",\"size\":1}\n{\"title\":\"b\",\"size\":2}\n"
        );

        Talk[] talks = await server.ClientOf<Studio>().SendAsync(Studio.Talks.ListAsStream, new()).ToArrayAsync();
        Box[] boxes = await server.ClientOf<Vault>().SendAsync(Vault.Boxes.WatchAsStream).ToArrayAsync();

        Assert.Equal(["a", "b"], talks.Select(talk => talk.Title));
        Assert.Equal([1, 2], boxes.Select(box => box.Size));
    }

    [Fact]
    public async Task An_attachment_goes_in_a_form_from_memory_or_from_a_stream()
    {
        await using var server = await CannedServer.StartAsync(Json, """{"title":"a"}""");
        Dispatcher<Studio> studio = server.ClientOf<Studio>();

        await studio.SendAsync(
            Studio.Talks.StartFromMultipart,
            new() { Slides = new("one"u8.ToArray(), "image/png", "a.png") }
        );
        Assert.Contains("filename=\"a.png\"\r\n\r\none\r\n", server.Body, StringComparison.Ordinal);

        await using var slides = new StreamedFile(new MemoryStream("two"u8.ToArray()), "image/png", "b.png");
        Talk talk = await studio.SendAsync(
            Studio.Talks.StartFromMultipartUnbuffered,
            new() { Topic = "t", Slides = slides }
        );
        Assert.Contains("filename=\"b.png\"\r\n\r\ntwo\r\n", server.Body, StringComparison.Ordinal);
        Assert.StartsWith("multipart/form-data", server.ContentType, StringComparison.Ordinal);
        Assert.Equal("a", talk.Title);
    }

    [Fact]
    public async Task Each_kind_of_patch_is_sent_under_its_media_type()
    {
        await using var server = await CannedServer.StartAsync();
        Dispatcher<Studio> studio = server.ClientOf<Studio>();

        await studio.SendAsync(
            Studio.Talks.ChangeFromMergePatch,
            new()
            {
                Id = "1",
                Body = new() { Room = null },
            }
        );
        Assert.Equal(("application/merge-patch+json", """{"room":null}"""), (server.ContentType, server.Body));

        Dictionary<string, JsonElement> step = new() { ["op"] = JsonElement.Parse("\"test\"") };
        await studio.SendAsync(Studio.Talks.ChangeFromJsonPatch, new() { Id = "1", Body = [step] });
        Assert.Equal(("application/json-patch+json", """[{"op":"test"}]"""), (server.ContentType, server.Body));
    }

    [Fact]
    public void A_schema_that_only_a_variant_sends_keeps_its_type_in_replies() =>
        Assert.Equal(typeof(string), typeof(Talk).GetProperty(nameof(Talk.Room))!.PropertyType);

    [Fact]
    public async Task Another_media_type_of_a_reply_is_asked_for()
    {
        await using var server = await CannedServer.StartAsync("text/csv", "title\na");
        Dispatcher<Studio> studio = server.ClientOf<Studio>();

        Assert.Equal("title\na", await studio.SendAsync(Studio.Talks.ListAsCsv, new()));
        Assert.Equal("text/csv", server.Accept);
        Assert.Equal(
            "title\na",
            (await studio.SendAsync(Studio.Talks.StoreAsCsv, new() { Id = "1", Body = new() })).Ok
        );
    }

    [Fact]
    public async Task Declared_headers_are_typed_beside_the_body()
    {
        await using var server = await CannedServer.StartAsync(Json, """[{"title":"a"}]""");
        server.ReplyHeaders["x-total"] = "12";
        server.ReplyHeaders["X-Rooms"] = "3,4";
        server.ReplyHeaders["Last-Modified"] = "Thu, 01 Jan 1970 00:00:00 GMT";

        TalksListWithHeadersResult page = await server
            .ClientOf<Studio>()
            .SendAsync(Studio.Talks.ListWithHeaders, new());

        Assert.Equal(("a", 12, DateTimeOffset.UnixEpoch), (page.Body.Single().Title, page.XTotal, page.LastModified));
        Assert.Equal([3, 4], page.XRooms!);
    }

    [Fact]
    public async Task Headers_are_typed_with_no_body_with_several_statuses_and_in_OpenAPI_2()
    {
        await using var server = await CannedServer.StartAsync(Json, """{"size":1}""");
        server.Status = 201;
        server.ReplyHeaders["Location"] = "/talks/2";
        server.ReplyHeaders["X-Seconds"] = "1.5";
        server.ReplyHeaders["X-Left"] = "7";
        Dispatcher<Studio> studio = server.ClientOf<Studio>();

        var changed = await studio.SendAsync(Studio.Talks.ChangeWithHeaders, new() { Id = "1", Body = new() });
        var stored = await studio.SendAsync(Studio.Talks.StoreWithHeaders, new() { Id = "1", Body = new() });
        var probed = await studio.SendAsync(Studio.Media.ProbeWithHeaders);
        var first = await server.ClientOf<Vault>().SendAsync(Vault.Boxes.FirstWithHeaders);

        Assert.Equal(("/talks/2", true, "/talks/2"), (changed.Location, stored.Created, stored.Location));
        Assert.Equal((1.5, 7, 1), (probed.XSeconds, first.XLeft, first.Body.Size));
    }

    [Fact]
    public async Task A_file_larger_than_a_message_streams_both_ways()
    {
        string large = new('x', 50_000);
        await using var server = await CannedServer.StartAsync("video/mp4", large);
        Dispatcher<Studio> studio = server.ClientOf<Studio>(new() { Json = new() { MaxMessageSize = 1000 } });
        await using var upload = new StreamedFile(new MemoryStream(Encoding.UTF8.GetBytes(large)), "video/webm");

        await using StreamedFile download = await studio.SendAsync(Studio.Media.SwapUnbuffered, upload);

        using var reader = new StreamReader(download.Stream);
        Assert.Equal((large, large, "video/webm"), (await reader.ReadToEndAsync(), server.Body, server.ContentType));
    }

    [Fact]
    public async Task A_body_that_only_produces_names_is_kept()
    {
        await using var server = await CannedServer.StartAsync("application/zip", "PK");
        Dispatcher<Vault> vault = server.ClientOf<Vault>();

        FileData archive = await vault.SendAsync(Vault.Boxes.Archive);

        Assert.Equal("PK"u8.ToArray(), archive.Data.ToArray());
        Assert.Equal([null, null], new[] { Vault.Boxes.Clear.ResultType, Vault.Boxes.Build.ResultType });
    }

    [Theory]
    [InlineData("a/b:c,d?e=f@g", "a/b:c,d?e=f@g")]
    [InlineData("a&b=c#d+e [f]", "a%26b=c%23d%2Be%20%5Bf%5D")]
    [InlineData("%2F 5% é", "%2F%205%25%20%C3%A9")]
    public async Task Reserved_characters_stay_unless_they_would_end_the_value(string value, string sent)
    {
        await using var server = await CannedServer.StartAsync(Json, "{}");
        Dispatcher<Studio> studio = server.ClientOf<Studio>();

        await studio.SendAsync(Studio.Talks.ListAsCsv, new() { Path = value, Plain = "a/b" });
        Assert.Equal($"/talks?path={sent}&plain=a%2Fb", server.Target);

        await studio.SendAsync(
            Studio.Talks.Store,
            new()
            {
                Id = "a:b/c?d",
                Body = new() { Link = value },
            }
        );
        Assert.Equal(("/talks/a:b%2Fc%3Fd", $"link={sent}"), (server.Target, server.Body));
    }

    [Fact]
    public async Task A_server_implements_only_the_main_actions_and_serves_no_variant()
    {
        await using Site site = await Site.StartAsync(
            services => services.AddVault(new() { Boxes = Implementation.Of<Boxes>() }),
            app =>
            {
                app.MapSchema<Vault>();
                app.MapJsonRpc<Vault>("/rpc");
            }
        );

        await using StreamedFile archive = await site
            .Client.CreateDispatcher<Vault>()
            .SendAsync(Vault.Boxes.ArchiveUnbuffered);
        using StringContent call = Site.Json("""{"jsonrpc":"2.0","id":1,"method":"boxes.firstWithHeaders"}""");
        using HttpResponseMessage answer = await site.Client.PostAsync(new Uri("/rpc", UriKind.Relative), call);

        using var reader = new StreamReader(archive.Stream);
        Assert.Equal("PK", await reader.ReadToEndAsync());
        Assert.Contains("-32601", await answer.Content.ReadAsStringAsync(), StringComparison.Ordinal);
    }

    private static string MethodsOf<TSchema>()
        where TSchema : ISchema<TSchema> =>
        string.Join(
            ' ',
            SchemaInfo.Of<TSchema>().Actions.Select(action => action.Method).Order(StringComparer.Ordinal)
        );

    internal sealed class Boxes : IBoxes
    {
        public Task<FileData> ArchiveAsync(CancellationToken cancellationToken) =>
            Task.FromResult(new FileData("PK"u8.ToArray()));

        public Task ClearAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task ShakeAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task BuildAsync(Box body, CancellationToken cancellationToken) => Task.CompletedTask;

        public Task<FileData> WatchAsync(CancellationToken cancellationToken) => ArchiveAsync(cancellationToken);

        public Task<Box> FirstAsync(CancellationToken cancellationToken) => Task.FromResult(new Box { Size = 1 });
    }
}
