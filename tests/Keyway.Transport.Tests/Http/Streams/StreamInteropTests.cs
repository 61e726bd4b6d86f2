using System.Net.ServerSentEvents;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Mvc;

namespace Keyway.Transport.Tests;

/// <summary>Streams with a proxy, a client and a server that others wrote.</summary>
public sealed class StreamInteropTests
{
    private readonly Playlist _playlist = new();

    // Each song is added only when the one before has arrived, so a proxy that held an item back would hang the test.
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Items_pass_a_default_nginx_one_by_one_and_resume_after_a_cut(bool isPlain)
    {
        await using Site site = await _playlist.StartSiteAsync();
        using Nginx nginx = await Nginx.StartAsync(site);
        Dispatcher<Jukebox> jukebox = Connect(nginx.Client);

        await ListenThroughCutAsync(
            isPlain ? jukebox.SendAsync(Jukebox.Events) : jukebox.SendAsync(Jukebox.Songs, new())
        );
    }

    [Fact]
    public async Task Lines_that_fail_behind_nginx_do_not_pass_for_the_whole_stream()
    {
        await using Site site = await _playlist.Add("a").StartSiteAsync();
        using Nginx nginx = await Nginx.StartAsync(site);
        await using IAsyncEnumerator<Song> songs = Connect(nginx.Client).SendAsync(Jukebox.Lines).GetAsyncEnumerator();
        Assert.True(await songs.MoveNextAsync().Soon());

        _playlist.Fail();

        await Assert.ThrowsAsync<TransportException>(() => songs.MoveNextAsync().Soon());
    }

    [Fact]
    public async Task The_client_reads_and_resumes_the_events_of_a_minimal_api()
    {
        await using Site site = await _playlist.StartSiteAsync(mapMore: app =>
            app.MapGet("/minimal/events", ([FromHeader(Name = "Last-Event-ID")] string? after) =>
                TypedResults.ServerSentEvents(_playlist.ReadAsync(after))
            )
        );
        using HttpClient http = site.NewClient("/minimal/");

        await ListenThroughCutAsync(Connect(http).SendAsync(Jukebox.Events));
    }

    [Fact]
    public async Task The_eventsource_package_reads_and_resumes_plain_events()
    {
        string node = Needs.Node();
        _playlist.Add(new SseItem<Song>(new("a"), "song") { EventId = "007", ReconnectionInterval = TimeSpan.Zero });
        await using Site site = await _playlist.StartSiteAsync(mapMore: app => app.MapPost("/cut", () =>
            {
                _playlist.Cut();
                _playlist.Add("b");
            }));
        string script = Checkout.PathOf("tests/node/peers/eventsource-client.mjs");

        Command run = await Command.RunAsync(Command.Describe(node, [script, site.Address.ToString()])).Soon();

        Assert.Equal(["song 007 a", "message b b"], run.AssertSuccess().Lines);
        Assert.Equal([null, "007"], _playlist.Starts);
    }

    private static Dispatcher<Jukebox> Connect(HttpClient http) =>
        http.CreateDispatcher<Jukebox>(options: new() { TimeProvider = new InstantClock() });

    private async Task ListenThroughCutAsync(IAsyncEnumerable<SseItem<Song>> stream)
    {
        await using IAsyncEnumerator<SseItem<Song>> items = stream.GetAsyncEnumerator();
        _playlist.Add("01");
        await HearAsync("01");
        _playlist.Add("02");
        await HearAsync("02");

        _playlist.Cut();
        _playlist.Add("03").Add("04");
        await HearAsync("03");
        await HearAsync("04");

        _playlist.End();
        Assert.False(await items.MoveNextAsync().Soon());
        Assert.Equal([null, "02"], _playlist.Starts);

        async Task HearAsync(string title)
        {
            Assert.True(await items.MoveNextAsync().Soon());
            Assert.Equal((title, title), (items.Current.EventId, items.Current.Data.Title));
        }
    }
}
