using System.Net.ServerSentEvents;
using CsCheck;
using Microsoft.Extensions.Hosting;

namespace Keyway.Transport.Tests;

/// <summary>What the client does when a stream is cut.</summary>
public sealed class ResumingTests
{
    private const string End = "event: end\ndata: null\n\n";

    private readonly List<string> _heard = [];

    [Fact]
    public Task Wherever_a_stream_is_cut_nothing_is_missed_or_repeated()
    {
        string[] titles = ["007", "a b", "1e3", "x:y"];
        string[] events = [.. titles.Select(Event)];
        string whole = string.Concat(events);
        return Gen.Int[events[0].Length, whole.Length]
            .HoldsAsync(200, async cut =>
            {
                int complete = whole[..cut].Split("\n\n").Length - 1;
                var server = new ScriptedServer(Answer.Cut(whole[..cut]), new(string.Concat(events[complete..]) + End));

                List<SseItem<Song>> items = await server.Connect().SendAsync(Jukebox.Songs, new()).ToListAsync();

                Assert.Equal(titles, items.Select(item => item.Data.Title));
                Assert.Equal([null, titles[complete - 1]], server.LastEventIds);
            });
    }

    [Fact]
    public async Task The_content_is_sent_again()
    {
        var server = new ScriptedServer(new(Event("a")), new(End));

        await ListenAsync(server.Connect().SendAsync(Jukebox.Wishes, new Wish("jazz")));

        Assert.Equal(["""{"station":"jazz"}""", """{"station":"jazz"}"""], server.Bodies);
    }

    [Fact]
    public async Task The_callers_own_id_is_used_until_an_item_comes()
    {
        var server = new ScriptedServer(Answer.Cut(""), Answer.Cut(Event("b")), new(End));

        await ListenAsync(server.Connect().SendAsync(Jukebox.Songs, new("a")));

        Assert.Equal(["a", "a", "b"], server.LastEventIds);
    }

    [Fact]
    public async Task Attempts_are_bounded_and_wait_longer_each_time()
    {
        var server = new ScriptedServer(Answer.Cut(Event("a")), Answer.Unreachable);

        TransportException error = await FailAsync(server);

        Assert.Equal(TransportFault.Disconnected, error.Fault);
        Assert.Equal([1, 2, 4, 8, 16], server.Clock.SecondsWaited);
    }

    [Fact]
    public async Task A_server_that_only_ever_hangs_up_is_given_up()
    {
        var server = new ScriptedServer(Answer.Cut(Event("a")), Answer.Cut(":\n\n"));

        await FailAsync(server);

        Assert.Equal(6, server.LastEventIds.Count);
    }

    [Fact]
    public async Task An_item_starts_the_count_again()
    {
        var server = new ScriptedServer(new(Event("a")), new(Event("b")), new(Event("c")), new(End));

        await ListenAsync(server.Connect(attempts: 1).SendAsync(Jukebox.Songs, new()));

        Assert.Equal(["a", "b", "c"], _heard);
    }

    [Fact]
    public async Task A_quiet_connection_that_lasted_starts_the_count_again()
    {
        var server = new ScriptedServer(new(Event("a")), new(":\n\n"), new(":\n\n"), new(Event("b") + End))
        {
            Clock = new() { Step = TimeSpan.FromMinutes(1) },
        };

        await ListenAsync(server.Connect(attempts: 1).SendAsync(Jukebox.Songs, new()));

        Assert.Equal(["a", "b"], _heard);
    }

    [Theory]
    [InlineData("250", 0.25, 2)]
    [InlineData("7000", 7, 7)]
    [InlineData("soon", 1, 2)]
    [InlineData("99999999999999999999", 2147483.647, 2147483.647)]
    public async Task The_wait_that_the_server_asks_for_is_kept(string retry, double first, double second)
    {
        var server = new ScriptedServer(new($"retry: {retry}\n\n" + Event("a")), Answer.Unreachable, new(End));

        await ListenAsync(server.Connect().SendAsync(Jukebox.Songs, new()));

        Assert.Equal([first, second], server.Clock.SecondsWaited);
    }

    [Theory]
    [InlineData(429)]
    [InlineData(502)]
    [InlineData(503)]
    [InlineData(504)]
    public async Task A_server_that_is_away_is_tried_again(int status)
    {
        var server = new ScriptedServer(new(Event("a")), new("<html>", "text/html", status), new(Event("b") + End));

        await ListenAsync(server.Connect().SendAsync(Jukebox.Songs, new()));

        Assert.Equal(["a", "b"], _heard);
    }

    [Fact]
    public async Task Status_204_ends_the_stream()
    {
        var server = new ScriptedServer(new(Event("a")), new("", Status: 204));

        await ListenAsync(server.Connect().SendAsync(Jukebox.Songs, new()));

        Assert.Equal([null, "a"], server.LastEventIds);
    }

    [Fact]
    public async Task A_refusal_is_not_tried_again()
    {
        var server = new ScriptedServer(new(Event("a")), new("", "text/html", 401));

        await Assert.ThrowsAsync<RefusedException>(() => ListenAsync(server.Connect().SendAsync(Jukebox.Songs, new())));

        Assert.Equal(2, server.LastEventIds.Count);
    }

    [Theory]
    [InlineData("a")]
    [InlineData("c")]
    public async Task A_server_that_goes_back_is_an_error_and_repeats_nothing(string restart)
    {
        var server = new ScriptedServer(new(Event("a") + Event("b") + Event("c")), new(Event(restart) + End));

        TransportException error = await FailAsync(server);

        Assert.Contains("Last-Event-ID", error.Message, StringComparison.Ordinal);
        Assert.Equal(["a", "b", "c"], _heard);
    }

    [Theory]
    [InlineData("", "before its end")]
    [InlineData("id:\n", "before its end")]
    [InlineData("id: thé\n", "printable ASCII")]
    [InlineData("id: b \n", "printable ASCII")]
    public async Task A_stream_whose_last_item_has_no_usable_id_is_not_resumed(string idLine, string expected)
    {
        var server = new ScriptedServer(new Answer(Event("a") + idLine + "data: {\"data\":{\"title\":\"b\"}}\n\n"));

        TransportException error = await FailAsync(server);

        Assert.Contains(expected, error.Message, StringComparison.Ordinal);
        Assert.Single(server.LastEventIds);
    }

    [Fact]
    public async Task Resuming_can_be_turned_off()
    {
        var server = new ScriptedServer(new(Event("a")), new(End));

        await Assert.ThrowsAsync<TransportException>(() =>
            ListenAsync(server.Connect(attempts: 0).SendAsync(Jukebox.Songs, new()))
        );
    }

    [Fact]
    public async Task A_plain_stream_resumes_only_if_it_declares_ids()
    {
        Answer[] answers = [Answer.Cut("id: 1\ndata: {\"title\":\"a\"}\n\nid: 2\ndata:\n\n"), new("", Status: 204)];
        var withIds = new ScriptedServer(answers);
        var without = new ScriptedServer(answers);

        await ListenAsync(withIds.Connect().SendAsync(Jukebox.Events));
        await Assert.ThrowsAsync<TransportException>(() =>
            without.Connect().SendAsync(Jukebox.Chat).CountAsync().Soon()
        );

        Assert.Equal([null, "2"], withIds.LastEventIds);
        Assert.Single(without.LastEventIds);
    }

    [Fact]
    public async Task Cancelling_ends_the_wait()
    {
        var clock = new SteppedClock();
        using var cancellation = new CancellationTokenSource();
        Dispatcher<Jukebox> jukebox = new ScriptedServer(Answer.Cut(Event("a"))).Connect(
            new() { TimeProvider = clock }
        );
        Task listening = ListenAsync(jukebox.SendAsync(Jukebox.Songs, new(), cancellation.Token));

        await cancellation.CancelAsync();

        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => listening);
    }

    [Fact]
    public async Task A_stream_goes_on_when_its_server_is_replaced()
    {
        Playlist playlist = new Playlist().Add("a");
        IHostApplicationLifetime oldLifetime = null!;
        await using Site old = await playlist.StartSiteAsync(mapMore: app => oldLifetime = app.Lifetime);
        await using Site successor = await playlist.StartSiteAsync();
        using var balancer = new Balancer { Target = old.Address };
        using var http = new HttpClient(balancer) { BaseAddress = old.Address };
        await using IAsyncEnumerator<SseItem<Song>> items = http.CreateDispatcher<Jukebox>(
                options: new() { TimeProvider = new InstantClock() }
            )
            .SendAsync(Jukebox.Songs, new())
            .GetAsyncEnumerator();
        Assert.True(await items.MoveNextAsync().Soon());

        balancer.Target = successor.Address;
        oldLifetime.StopApplication();
        playlist.Add("b");

        Assert.True(await items.MoveNextAsync().Soon());
        Assert.Equal("b", items.Current.Data.Title);
        playlist.End();
        Assert.False(await items.MoveNextAsync().Soon());
        Assert.Equal(2, playlist.Starts.Count);
    }

    private static string Event(string title) => $"id: {title}\ndata: {{\"data\":{{\"title\":\"{title}\"}}}}\n\n";

    private Task<TransportException> FailAsync(ScriptedServer server) =>
        Assert.ThrowsAsync<TransportException>(() => ListenAsync(server.Connect().SendAsync(Jukebox.Songs, new())));

    private async Task ListenAsync(IAsyncEnumerable<SseItem<Song>> items)
    {
        await using IAsyncEnumerator<SseItem<Song>> each = items.GetAsyncEnumerator();
        while (await each.MoveNextAsync().Soon())
        {
            _heard.Add(each.Current.Data.Title);
        }
    }

    private sealed class Balancer() : DelegatingHandler(new SocketsHttpHandler { UseProxy = false })
    {
        public required Uri Target { get; set; }

        protected override Task<HttpResponseMessage> SendAsync(
            HttpRequestMessage request,
            CancellationToken cancellationToken
        )
        {
            request.RequestUri = new Uri(Target, request.RequestUri!.PathAndQuery);
            return base.SendAsync(request, cancellationToken);
        }
    }
}
