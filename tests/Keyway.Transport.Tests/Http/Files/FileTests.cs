using System.Net;
using System.Net.Http.Headers;
using Keyway.Http;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;

namespace Keyway.Transport.Tests;

public sealed class FileTests : IAsyncLifetime
{
    private const int Limit = 100_000;
    private const string AwkwardName = "a\"; b=ü\r\nSet-Cookie: x.txt";

    private readonly Pictures _pictures = new();
    private readonly LogBook _log = new();
    private Site _site = null!;

    private Dispatcher<Gallery> Client => _site.Client.CreateDispatcher<Gallery>();

    public async ValueTask InitializeAsync() =>
        _site = await Site.StartAsync(
            services => services.AddSingleton(_pictures).AddSingleton<ILoggerProvider>(_log).AddGallery(),
            app =>
            {
                app.MapSchema<Gallery>(
                    "",
                    new()
                    {
                        MaxFileSize = Limit,
                        Json = new() { MaxMessageSize = 1000 },
                    }
                );
                app.MapJsonRpc<Gallery>("/rpc");
            }
        );

    public async ValueTask DisposeAsync()
    {
        await _site.DisposeAsync();
        _log.Dispose();
    }

    [Fact]
    public async Task A_stream_is_sent_from_its_position_and_stays_open()
    {
        using Stream bytes = StreamOf("0123");
        bytes.Position = 1;

        Assert.Equal("123", await Client.SendAsync(Gallery.Count, bytes));
        Assert.True(bytes.CanRead);
        Assert.Equal("", await Client.SendAsync(Gallery.Count, Stream.Null));
    }

    [Fact]
    public async Task A_file_that_has_the_body_to_itself_is_the_body()
    {
        using var body = new StringContent("raw") { Headers = { ContentType = new("image/gif") } };
        using var file = new StreamedFile(StreamOf("sent"), "image/png", AwkwardName);

        using HttpResponseMessage response = await _site.Client.PutAsync("/pictures/7", body);

        Assert.Equal("\"7 |image/gif|raw\"", await response.Content.ReadAsStringAsync());
        Assert.Equal($"8 {AwkwardName}|image/png|sent", await Client.SendAsync(Gallery.Put, new(8, file)));
    }

    [Fact]
    public async Task A_form_has_streamed_files_beside_its_other_fields()
    {
        string large = new('x', 40_000);
        using var first = new StreamedFile(StreamOf(large), "image/png", "ü.png");
        using var second = new StreamedFile(StreamOf("two"));

        string seen = await Client.SendAsync(Gallery.Post, new(3, [first, second], "trip", new FileData([1, 2])));

        Assert.Equal($"3 trip 2 ü.png|image/png|{large} + files|application/octet-stream|two", seen);
    }

    [Fact]
    public async Task A_text_in_a_form_is_held_to_the_limit_of_a_message()
    {
        using var form = new MultipartFormDataContent { { new StringContent(new string('x', 1001)), "caption" } };

        using HttpResponseMessage response = await _site.Client.PostAsync("/albums/1", form);

        Assert.Equal(HttpStatusCode.RequestEntityTooLarge, response.StatusCode);
    }

    [Fact]
    public async Task An_upload_that_states_a_length_past_the_limit_is_refused_before_it_is_sent()
    {
        using var bytes = new MemoryStream(new byte[Limit + 1]);

        var refused = await Assert.ThrowsAsync<RefusedException>(() => Client.SendAsync(Gallery.Count, bytes).Soon());

        Assert.Equal((RefusalReason.TooLarge, 0, 0), (refused.Reason, _pictures.Calls, bytes.Position));
        Assert.Contains("MaxFileSize", refused.Message, StringComparison.Ordinal);
    }

    [Fact]
    public async Task An_upload_of_no_stated_length_is_refused_when_it_passes_the_limit()
    {
        using var file = new StreamedFile(new PatternStream(Limit + 1));
        using var body = new PatternStream(Limit + 1);

        var inBody = await Assert.ThrowsAsync<RefusedException>(() => Client.SendAsync(Gallery.Count, body).Soon());
        var inForm = await Assert.ThrowsAsync<RefusedException>(() =>
            Client.SendAsync(Gallery.Post, new(1, [file], "")).Soon()
        );

        Assert.Equal((RefusalReason.TooLarge, RefusalReason.TooLarge), (inBody.Reason, inForm.Reason));
    }

    [Fact]
    public async Task Another_sites_page_cannot_post_a_file()
    {
        using var request = new HttpRequestMessage(HttpMethod.Post, "/count") { Content = new StringContent("x") };
        request.Headers.Add("Origin", "https://other.example");

        using HttpResponseMessage response = await _site.Client.SendAsync(request);

        Assert.Equal((HttpStatusCode.Forbidden, 0), (response.StatusCode, _pictures.Calls));
    }

    [Theory]
    [InlineData(0, "0123456789")]
    [InlineData(4, "456789")]
    public async Task A_result_is_sent_from_its_position_and_then_disposed(int skipped, string expected)
    {
        await using Stream text = await Client.SendAsync(Gallery.Text, skipped);

        Assert.Equal(expected, await TextOf(text));
        await _pictures.DownloadDisposed.Task.Soon();
    }

    [Theory]
    [InlineData(2, null, HttpStatusCode.PartialContent, "23456789")]
    [InlineData(2, "\"v1\"", HttpStatusCode.PartialContent, "23456789")]
    [InlineData(2, "\"v0\"", HttpStatusCode.OK, "0123456789")]
    [InlineData(10, null, HttpStatusCode.RequestedRangeNotSatisfiable, "")]
    public async Task A_stream_that_can_seek_answers_a_range(
        int from,
        string? ifRange,
        HttpStatusCode status,
        string body
    )
    {
        using var request = new HttpRequestMessage(HttpMethod.Get, "/tagged");
        request.Headers.Range = new RangeHeaderValue(from, null);
        request.Headers.IfRange = ifRange is null ? null : new RangeConditionHeaderValue(ifRange);

        using HttpResponseMessage response = await _site.Client.SendAsync(request);

        Assert.Equal((status, body), (response.StatusCode, await response.Content.ReadAsStringAsync()));
    }

    [Fact]
    public async Task The_client_asks_for_a_range_with_a_header_and_gets_the_files_own_headers()
    {
        TaggedPicture picture = await Client.WithHeader("Range", "bytes=7-").SendAsync(Gallery.Tagged);

        await using Stream body = picture.Body;
        Assert.Equal(("\"v1\"", "789"), (picture.Tag, await TextOf(body)));
    }

    [Fact]
    public async Task A_files_name_stays_text_in_its_header()
    {
        HttpReply? reply = null;

        await using StreamedFile? file = await Client
            .OnHttpReply(seen => reply = seen)
            .SendAsync(Gallery.Named, new(AwkwardName, "text/csv"));

        Assert.Equal((AwkwardName, "text/csv"), (file!.FileName, file.MediaType));
        Assert.DoesNotContain("Set-Cookie", reply!.Headers.Keys);
    }

    [Fact]
    public async Task A_missing_file_is_null() => Assert.Null(await Client.SendAsync(Gallery.Named, new(name: null)));

    [Fact]
    public async Task A_media_type_that_no_header_can_hold_is_the_handlers_mistake() =>
        await Assert.ThrowsAsync<RemoteException>(() => Client.SendAsync(Gallery.Named, new("a", "x\r\ny: z")).Soon());

    [Fact]
    public async Task A_download_past_the_clients_limit_throws()
    {
        Dispatcher<Gallery> strict = _site.Client.CreateDispatcher<Gallery>(options: new() { MaxFileSize = 9 });
        await using Stream endless = await strict.SendAsync(Gallery.Endless);

        var whileRead = await Assert.ThrowsAsync<TransportException>(() => endless.CopyToAsync(Stream.Null).Soon());
        var atOnce = await Assert.ThrowsAsync<TransportException>(() => strict.SendAsync(Gallery.Text, 0).Soon());

        Assert.All([whileRead, atOnce], error =>
            Assert.Contains("MaxFileSize", error.Message, StringComparison.Ordinal)
        );
    }

    [Fact]
    public async Task A_result_may_go_on_reading_the_upload()
    {
        await using Stream echo = await Client.SendAsync(Gallery.Echo, StreamOf("again"));

        Assert.Equal("again", await TextOf(echo));
        Assert.Equal(["a", "b"], await Client.SendAsync(Gallery.Words, StreamOf("a b")).ToArrayAsync());
    }

    [Fact]
    public async Task A_stream_that_has_no_place_is_never_dropped_in_silence()
    {
        var unsent = await Assert.ThrowsAnyAsync<InvalidOperationException>(() =>
            Client.SendAsync(Gallery.Unwrap, [new(Stream.Null)]).Soon()
        );
        await Assert.ThrowsAsync<RemoteException>(() => Client.SendAsync(Gallery.Wrap).Soon());
        await Assert.ThrowsAsync<RemoteException>(() => Client.SendAsync(Gallery.Derived).Soon());

        Assert.Contains("only on an HTTP route", unsent.Message, StringComparison.Ordinal);
        Assert.Contains("only on an HTTP route", _log.Text, StringComparison.Ordinal);
        Assert.Contains("Declare it as Stream", _log.Text, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("""{"jsonrpc":"2.0","id":1,"method":"endless"}""")]
    [InlineData("""{"jsonrpc":"2.0","id":1,"method":"count","params":{"attached":0}}""")]
    public async Task Over_json_rpc_the_handler_does_not_run(string request)
    {
        using StringContent call = Site.Json(request);

        using HttpResponseMessage response = await _site.Client.PostAsync("/rpc", call);

        Assert.Contains("only on an HTTP route", await response.Content.ReadAsStringAsync(), StringComparison.Ordinal);
        Assert.Equal(0, _pictures.Calls);
    }

    private static MemoryStream StreamOf(string text) => new(System.Text.Encoding.UTF8.GetBytes(text));

    private static Task<string> TextOf(Stream stream) => Pictures.TextOf(stream);
}
