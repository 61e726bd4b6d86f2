using System.Net.ServerSentEvents;
using System.Text;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.DependencyInjection;

namespace Keyway.Transport.Tests;

/// <summary>What the server sends for a stream, in each format.</summary>
public sealed class StreamWritingTests
{
    private readonly Playlist _playlist = new();

    [Theory]
    [InlineData(
        "/songs",
        "text/event-stream",
        """data: {"data":{"title":"a\nb"},"eventType":"end","eventId":"007","reconnectionInterval":"00:00:02"}"""
            + "\nid: 007\nretry: 2000\n\nevent: end\ndata: null\n\n"
    )]
    [InlineData("/events", "text/event-stream", "event: end\ndata: {\"title\":\"a\\nb\"}\nid: 007\nretry: 2000\n\n")]
    [InlineData("/words", "text/event-stream", "data: a\ndata: b\n\ndata: [DONE]\n\n")]
    [InlineData("/lines", "application/jsonl", "{\"title\":\"a\\nb\"}\n")]
    [InlineData("/batch", "application/x-ndjson", "{\"title\":\"a\\nb\"}\n[DONE]\n")]
    public async Task An_item_is_written_as_its_action_declares(string path, string mediaType, string body)
    {
        var item = new SseItem<Song>(new("a\nb"), "end")
        {
            EventId = "007",
            ReconnectionInterval = TimeSpan.FromSeconds(2),
        };
        _playlist.Add(item).End();
        await using Site site = await _playlist.StartSiteAsync();

        using HttpResponseMessage response = await site.Client.GetAsync(path);

        Assert.Equal(body, await response.Content.ReadAsStringAsync());
        Assert.Equal(mediaType, response.Content.Headers.ContentType?.MediaType);
        Assert.Equal(["no"], response.Headers.GetValues("X-Accel-Buffering"));
    }

    [Theory]
    [InlineData("/songs", ":\n\n")]
    [InlineData("/events", ":\n\n")]
    [InlineData("/lines", "\n")]
    public async Task A_quiet_stream_gets_a_keep_alive_every_15_seconds(string path, string keepAlive)
    {
        var clock = new SteppedClock();
        await using Site site = await _playlist.StartSiteAsync(clock);
        Task<Stream> opening = site.Client.GetStreamAsync(path);

        for (int i = 0; i < 3; i++)
        {
            Assert.Equal(TimeSpan.FromSeconds(15), await clock.FinishNextWaitAsync());
            byte[] received = new byte[keepAlive.Length];
            await (await opening).ReadExactlyAsync(received).Soon();
            Assert.Equal(keepAlive, Encoding.UTF8.GetString(received));
        }
    }

    // Release 1.0 reads with the framework's parser, skips unknown types, and limits the bytes between two events.
    [Fact]
    public async Task A_long_silence_cannot_fill_the_size_limit_of_an_old_client()
    {
        var clock = new SteppedClock();
        await using Site site = await _playlist.StartSiteAsync(clock);
        Task<string> reading = site.Client.GetStringAsync("/songs");
        for (int i = 0; i < 100; i++)
        {
            await clock.FinishNextWaitAsync();
        }

        _playlist.End();

        string[] betweenEvents = (await reading).Split("event: keep-alive\ndata: null\n\n");
        Assert.InRange(betweenEvents.Length, 5, 6);
        Assert.All(betweenEvents, text => Assert.InRange(text.Length, 1, 100));
    }

    [Fact]
    public async Task Text_cannot_begin_another_field_or_event()
    {
        _playlist.Add(new SseItem<Song>(new(" a\r\rid: 9\r\n\nevent: error\n"))).End();
        await using Site site = await _playlist.StartSiteAsync();

        SseItem<string> item = await site.Client.CreateDispatcher<Jukebox>().SendAsync(Jukebox.Titles).SingleAsync();

        Assert.Equal((" a\n\nid: 9\n\nevent: error\n", "message", null), (item.Data, item.EventType, item.EventId));
    }

    [Fact]
    public async Task An_id_that_no_event_can_hold_travels_inside_the_item_or_fails_the_stream()
    {
        _playlist.Add("a\0b").End();
        await using Site site = await _playlist.StartSiteAsync();
        Dispatcher<Jukebox> jukebox = site.Client.CreateDispatcher<Jukebox>();

        Assert.Equal("a\0b", (await jukebox.SendAsync(Jukebox.Songs, new()).SingleAsync()).EventId);
        await Assert.ThrowsAsync<RemoteException>(() => jukebox.SendAsync(Jukebox.Events).CountAsync().Soon());
    }

    [Fact]
    public async Task An_item_that_looks_like_the_ending_fails_the_stream()
    {
        _playlist.Add("[DONE]").Add("more").End();
        await using Site site = await _playlist.StartSiteAsync();

        await Assert.ThrowsAsync<RemoteException>(() =>
            site.Client.CreateDispatcher<Jukebox>().SendAsync(Jukebox.Words).CountAsync().Soon()
        );
    }

    [Fact]
    public async Task A_failure_of_plain_events_reaches_the_caller()
    {
        _playlist.Add("a").Fail();
        await using Site site = await _playlist.StartSiteAsync();

        var failure = await Assert.ThrowsAsync<FailureException>(() =>
            site.Client.CreateDispatcher<Jukebox>().SendAsync(Jukebox.Chat).CountAsync().Soon()
        );

        Assert.Equal("off_air", failure.Code);
        Assert.EndsWith(
            ""","error":{"message":"The station is off the air.","code":"off_air"}}""" + "\n\n",
            await site.Client.GetStringAsync("/words"),
            StringComparison.Ordinal
        );
    }

    [Fact]
    public async Task A_failure_before_the_first_line_has_its_status()
    {
        _playlist.Fail();
        await using Site site = await _playlist.StartSiteAsync();

        using HttpResponseMessage response = await site.Client.GetAsync("/lines");

        Assert.Equal(410, (int)response.StatusCode);
    }

    [Fact]
    public async Task A_failure_after_a_line_does_not_pass_for_the_end()
    {
        await using Site site = await _playlist.Add("a").StartSiteAsync();
        await using IAsyncEnumerator<Song> songs = site
            .Client.CreateDispatcher<Jukebox>()
            .SendAsync(Jukebox.Lines)
            .GetAsyncEnumerator();
        Assert.True(await songs.MoveNextAsync().Soon());

        _playlist.Fail();

        await Assert.ThrowsAsync<TransportException>(() => songs.MoveNextAsync().Soon());
    }

    [Theory]
    [InlineData("/events")]
    [InlineData("/lines")]
    public async Task A_request_that_times_out_does_not_pass_for_the_whole_stream(string path)
    {
        await using Site site = await Site.StartAsync(
            services => services.AddSingleton(_playlist).AddRequestTimeouts().AddJukebox(),
            app =>
            {
                app.UseRequestTimeouts();
                app.MapSchema<Jukebox>().WithRequestTimeout(TimeSpan.FromMilliseconds(1));
            }
        );

        await Assert.ThrowsAsync<HttpRequestException>(() => site.Client.GetStringAsync(path));
    }

    [Fact]
    public async Task A_declaration_that_cannot_work_is_refused_with_its_cause()
    {
        using var http = new HttpClient();
        Dispatcher<Static> faulty = http.CreateDispatcher<Static>();

        await AssertRefusedAsync("returns no IAsyncEnumerable", new StaticMessage.NoStream());
        await AssertRefusedAsync("cannot stream as text/csv", new StaticMessage.UnknownFormat());
        await AssertRefusedAsync("needs StreamsAs too", new StaticMessage.OnlyEnd());
        await AssertRefusedAsync("StreamEnd of printable ASCII", new StaticMessage.BrokenEnd());
        await AssertRefusedAsync("Remove Produces", new StaticMessage.Both());
        await AssertRefusedAsync("format with StreamsAs", new StaticMessage.OnlyProduces());

        async Task AssertRefusedAsync(string cause, Message<Static> message)
        {
            var error = await Assert.ThrowsAsync<InvalidOperationException>(async () =>
                await faulty.SendAsync(message)
            );
            Assert.Contains(cause, error.Message, StringComparison.Ordinal);
        }
    }
}

[Schema]
public sealed partial class Static;

[Path<Static>]
public interface IFaultyStreams
{
    [Http("GET", "/1", StreamsAs = "text/event-stream")]
    int NoStream();

    [Http("GET", "/2", StreamsAs = "text/csv")]
    IAsyncEnumerable<int> UnknownFormat();

    [Http("GET", "/3", StreamEnd = "[DONE]")]
    IAsyncEnumerable<int> OnlyEnd();

    [Http("GET", "/4", StreamsAs = "text/event-stream", StreamEnd = "a\nb")]
    IAsyncEnumerable<int> BrokenEnd();

    [Http("GET", "/5", StreamsAs = "text/event-stream", Produces = "text/plain")]
    IAsyncEnumerable<string> Both();

    [Http("GET", "/6", Produces = "text/event-stream")]
    IAsyncEnumerable<int> OnlyProduces();
}
