using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Diagnostics.HealthChecks;
using Microsoft.Extensions.Hosting;
using NATS.Client.Core;

namespace Keyway.Transport.Tests;

/// <summary>Calls and events on NATS, beyond the behaviour that all transports share.</summary>
public sealed class WorkerTests : IAsyncLifetime
{
    private static readonly NatsOptions Impatient = new() { Timeout = TimeSpan.FromMilliseconds(300) };

    private readonly Witness _witness = new();
    private Cluster _cluster = null!;

    private Dispatcher<Post> Client => field ??= _cluster.Client.CreateDispatcher<Post>();

    public async ValueTask InitializeAsync() => _cluster = await Cluster.StartAsync(withJetStream: false);

    public ValueTask DisposeAsync() => _cluster?.DisposeAsync() ?? default;

    [Fact]
    public async Task No_worker_a_timeout_and_a_large_payload_each_have_their_own_error()
    {
        await _cluster.AddWorkerAsync(post =>
            post.Handle(Post.Letters.Stamp, (count, _, _) => new(new string('s', count)))
                .Handle(Post.Letters.Send, async (_, _, cancellation) =>
                {
                    await _witness.WaitUntilCancelledAsync(cancellation);
                    return "";
                })
        );
        var nobody = await Assert.ThrowsAsync<TransportException>(() => Client.SendAsync(Post.Letters.Open).Soon());
        Assert.Equal(
            (TransportFault.NoWorker, "No worker serves letters.open: nobody listens on post.call.letters.open."),
            (nobody.Fault, nobody.Message)
        );

        // The deadline crosses the wire.
        await Client.SendAsync(Post.Letters.Stamp, 1).Soon();
        Dispatcher<Post> impatient = _cluster.Client.CreateDispatcher<Post>(
            options: new() { Timeout = TimeSpan.FromSeconds(2) }
        );
        Assert.Equal(
            TransportFault.Timeout,
            (
                await Assert.ThrowsAsync<TransportException>(() =>
                    impatient.SendAsync(Post.Letters.Send, new("a")).Soon()
                )
            ).Fault
        );
        Assert.Equal(("waiting", "cancelled"), (await _witness.NextAsync(), await _witness.NextAsync()));

        var sent = await Assert.ThrowsAsync<RefusedException>(() =>
            Client.SendAsync(Post.Letters.Send, new(new string('a', 2 << 20))).Soon()
        );
        var returned = await Assert.ThrowsAsync<RefusedException>(() =>
            Client.SendAsync(Post.Letters.Stamp, 2 << 20).Soon()
        );
        Assert.All([sent, returned], refused =>
            Assert.Equal(
                (RefusalReason.TooLarge, true),
                (refused.Reason, refused.Message.Contains("1048576 bytes", StringComparison.Ordinal))
            )
        );
        Assert.StartsWith("The call ran", returned.Message, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_front_end_refuses_a_call_that_has_no_worker_unless_a_handler_made_it()
    {
        await using Site site = await Site.StartAsync(
            services =>
                services
                    .AddSingleton<INatsConnection>(_cluster.Client)
                    .AddNatsDispatcher<Post>(post =>
                        post.Handle(Post.Letters.Send, (_, _, cancellation) =>
                            Client.SendAsync(Post.Letters.Stamp, 1, cancellation)
                        )
                    ),
            app => app.MapSchema<Post>()
        );
        Dispatcher<Post> caller = site.Client.CreateDispatcher<Post>();

        var refused = await Assert.ThrowsAsync<RefusedException>(() => caller.SendAsync(Post.Letters.Stamp, 1).Soon());
        Assert.Equal(
            (RefusalReason.Busy, "No worker serves letters.stamp just now."),
            (refused.Reason, refused.Message)
        );
        await Assert.ThrowsAsync<RemoteException>(() => caller.SendAsync(Post.Letters.Send, new("a")).Soon());
    }

    [Fact]
    public async Task Workers_share_the_calls_and_serve_only_their_paths()
    {
        foreach (string name in (string[])["a", "b"])
        {
            await _cluster.AddWorkerAsync(
                post =>
                    post.Handle(Post.Letters.Stamp, (_, _, _) => new(name)).Handle(Post.É.All, (_, _, _) => new(name)),
                new() { Paths = ["letters"], Service = name }
            );
        }

        Assert.Equal(
            ["a", "b"],
            (await Task.WhenAll(Enumerable.Range(0, 100).Select(i => Client.SendAsync(Post.Letters.Stamp, i).Soon())))
                .Distinct()
                .Order()
        );
        Assert.Equal(
            TransportFault.NoWorker,
            (await Assert.ThrowsAsync<TransportException>(() => Client.SendAsync(Post.É.All).Soon())).Fault
        );
        Assert.Contains(
            "the path \"parcels\"",
            (
                await Assert.ThrowsAsync<InvalidOperationException>(() =>
                    _cluster.AddWorkerAsync(_ => { }, new() { Paths = ["parcels"] })
                )
            ).Message,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public async Task A_name_is_never_a_wildcard_and_never_anothers_subject()
    {
        await _cluster.AddWorkerAsync(post =>
            post.Handle(Post.É.All, (_, _, _) => new("all")).Handle(Post.É.Escaped, (_, _, _) => new("escaped"))
        );
        Assert.Equal(
            ("all", "escaped"),
            (await Client.SendAsync(Post.É.All).Soon(), await Client.SendAsync(Post.É.Escaped).Soon())
        );
        Assert.Equal("\"all\"", (await _cluster.Client.RequestAsync<string>("post.call.%2A%20%3E%2E%C3%A9.%3E")).Data);
        Assert.Equal(
            TransportFault.NoWorker,
            (await Assert.ThrowsAsync<TransportException>(() => Client.SendAsync(Post.Letters.Stamp, 1).Soon())).Fault
        );
        Assert.All(["a.*", "a..b", ">", "a b", ""], prefix =>
            Assert.Throws<ArgumentException>(() => new NatsOptions { Prefix = prefix })
        );
    }

    [Fact]
    public async Task An_event_reaches_one_worker_of_each_service_even_from_a_worker()
    {
        ConcurrentQueue<string> seen = [];
        List<IHost> hosts = [];
        foreach (string service in (string[])["billing", "billing", "audit"])
        {
            hosts.Add(
                await _cluster.AddHostAsync(services =>
                    services
                        .AddSingleton<ILetterEvents>(new Listener(letter => seen.Enqueue($"{service} {letter.Text}")))
                        .AddNatsDispatcher<Post>()
                        .AddNatsWorker<Post>(new() { Service = service })
                )
            );
        }

        // One with no subscriber must not take its service's share.
        hosts.Add(
            await _cluster.AddWorkerAsync(
                post => post.Handle(Post.Letters.Stamp, (_, _, _) => new("")),
                new() { Service = "audit" }
            )
        );
        for (int i = 0; i < 20; i++)
        {
            await hosts[i % 4]
                .Services.GetRequiredService<Dispatcher<Post>>()
                .SendAsync(Post.Letters.Arrived, new($"{i}"));
        }

        await Cluster.UntilAsync(() => Task.FromResult(seen.Count >= 40));
        await Task.WhenAll(hosts.Select(host => host.StopAsync())).Soon();
        Assert.Equal(
            Enumerable.Range(0, 20).SelectMany(i => new[] { $"audit {i}", $"billing {i}" }).Order(),
            seen.Order()
        );
    }

    [Fact]
    public async Task An_action_that_needs_authorization_is_refused()
    {
        await _cluster.AddWorkerAsync(post =>
            post.Handle(Post.Letters.Open, (_, _, _) => throw new InvalidOperationException("It ran."))
        );
        Assert.Equal(
            RefusalReason.Forbidden,
            (await Assert.ThrowsAsync<RefusedException>(() => Client.SendAsync(Post.Letters.Open).Soon())).Reason
        );
    }

    [Fact]
    public async Task A_caller_cannot_have_its_answer_sent_to_another_action()
    {
        await _cluster.AddWorkerAsync(post =>
            post.Handle(Post.Letters.Stamp, (_, _, _) => throw new InvalidOperationException("It ran."))
        );
        await _cluster.Client.PublishAsync("post.call.letters.stamp", "1", replyTo: "bank.queue.accounts.withdraw");
        await Cluster.UntilAsync(() => Task.FromResult(_cluster.Log.Text.Length > 0));
        Assert.Equal(
            "Warning: A message was not handled. letters.stamp: Its reply subject is no inbox. ",
            _cluster.Log.Text
        );
    }

    [Fact]
    public async Task A_worker_that_may_not_listen_is_unhealthy()
    {
        await using var guarded = new Cluster(
            await NatsServer.StartAsync(
                withJetStream: false,
                """
                no_auth_user: worker
                authorization { users = [{ user: worker, password: none, permissions: { subscribe: { deny: "post.call.>" } } }] }
                """
            )
        );
        IHost host = await guarded.AddWorkerAsync(post => post.Handle(Post.Letters.Stamp, (_, _, _) => new("")));
        await Cluster.UntilAsync(async () => await HealthAsync(host) == HealthStatus.Unhealthy);
        Assert.Contains("post.call.letters.stamp", guarded.Log.Text, StringComparison.Ordinal);
    }

    [Fact]
    public void A_dispatcher_and_a_worker_must_agree_on_the_prefix() =>
        Assert.Contains(
            "prod and with post",
            Assert
                .Throws<InvalidOperationException>(() =>
                    new ServiceCollection()
                        .AddNatsDispatcher<Post>(options: new() { Prefix = "prod" })
                        .AddNatsWorker<Post>()
                )
                .Message,
            StringComparison.Ordinal
        );

    [Fact]
    public async Task Calls_wait_for_their_turn_and_past_the_limit_are_refused()
    {
        var gate = new TaskCompletionSource<string>();
        int started = 0;
        await _cluster.AddWorkerAsync(post => post.Handle(Post.Letters.Stamp, (_, _, _) =>
                {
                    _witness.Saw($"{Interlocked.Increment(ref started)}");
                    return new(gate.Task);
                }), new() { MaxConcurrentCalls = 2, MaxQueuedCalls = 3 });
        Task<string>[] calls = [.. Enumerable.Range(0, 6).Select(i => Client.SendAsync(Post.Letters.Stamp, i).Soon())];
        Task<string> first = await Task.WhenAny(calls);
        Assert.Equal(RefusalReason.Busy, (await Assert.ThrowsAsync<RefusedException>(() => first)).Reason);
        await _witness.NextAsync();
        await _witness.NextAsync();
        Assert.Equal(2, started);

        gate.SetResult("done");
        Assert.Equal(Enumerable.Repeat("done", 5), await Task.WhenAll(calls.Except([first])));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Stopping_takes_no_new_call_and_lets_running_ones_finish_until_the_host_loses_patience(
        bool losesPatience
    )
    {
        var gate = new TaskCompletionSource<string>();
        IHost host = await _cluster.AddWorkerAsync(post =>
            post.Handle(Post.Letters.Stamp, (_, _, _) => new("quick"))
                .Handle(Post.Letters.Send, (_, _, cancellation) =>
                {
                    _witness.Saw("started");
                    return new(gate.Task.WaitAsync(cancellation));
                })
        );
        Task<string> call = Client.SendAsync(Post.Letters.Send, new("a")).Soon();
        await _witness.NextAsync();
        using var patience = new CancellationTokenSource();
        Task stopping = host.StopAsync(patience.Token);
        await Cluster.UntilAsync(async () =>
            await Record.ExceptionAsync(() => Client.SendAsync(Post.Letters.Stamp, 1).Soon())
                is TransportException { Fault: TransportFault.NoWorker }
        );
        Assert.Equal((false, HealthStatus.Unhealthy), (stopping.IsCompleted, await HealthAsync(host)));

        await (losesPatience ? patience.CancelAsync() : Task.Run(() => gate.SetResult("finished")));
        await stopping.Soon();
        Assert.Equal(
            losesPatience
                ? "letters.send failed on the other side: The worker shut down before the handler had finished."
                : "finished",
            (await Record.ExceptionAsync(() => call))?.Message ?? await call
        );
    }

    [Fact]
    public async Task Callers_and_workers_come_back_after_the_server_does_and_the_health_check_follows()
    {
        IHost host = await _cluster.AddWorkerAsync(post => post.Handle(Post.Letters.Stamp, (count, _, _) =>
            {
                _witness.Saw($"{count}");
                return new("");
            }));
        await Client.SendAsync(Post.Letters.Stamp, 1).Soon();
        Assert.Equal(HealthStatus.Healthy, await HealthAsync(host));

        await _cluster.Server.KillAsync();
        await Cluster.UntilAsync(async () =>
            await HealthAsync(host) == HealthStatus.Unhealthy
            && _cluster.Client.ConnectionState != NATS.Client.Core.NatsConnectionState.Open
        );
        Assert.Equal(
            TransportFault.Disconnected,
            (
                await Assert.ThrowsAsync<TransportException>(() =>
                    _cluster.Client.CreateDispatcher<Post>(options: Impatient).SendAsync(Post.Letters.Stamp, 2).Soon()
                )
            ).Fault
        );

        await _cluster.Server.RestartAsync(withJetStream: false);
        await Cluster.UntilAsync(async () => await HealthAsync(host) == HealthStatus.Healthy);
        await Client.SendAsync(Post.Letters.Stamp, 3).Soon();
        Assert.Equal(("1", "3"), (await _witness.NextAsync(), await _witness.NextAsync()));
    }

    [Fact]
    public async Task A_stream_outlasts_the_timeout_and_ends_when_its_worker_stops()
    {
        IHost host = await _cluster.AddWorkerAsync(post =>
            post.Handle(Post.Letters.Track, (_, _, cancellation) =>
                new(TrackAsync(TimeSpan.FromSeconds(3), cancellation))
            )
        );
        await using IAsyncEnumerator<int> items = _cluster
            .Client.CreateDispatcher<Post>(options: new() { Timeout = TimeSpan.FromSeconds(2) })
            .SendAsync(Post.Letters.Track)
            .GetAsyncEnumerator();
        Assert.True(await items.MoveNextAsync().Soon());
        Task<bool> second = items.MoveNextAsync().Soon();
        Assert.Equal("waiting", await _witness.NextAsync());
        await host.StopAsync().Soon();
        Assert.True(
            await Record.ExceptionAsync(() => second)
                is RefusedException { Reason: RefusalReason.Busy }
                    or TransportException { Fault: TransportFault.Disconnected }
        );
    }

    [Fact]
    public async Task Streams_are_limited_in_number_and_one_that_nobody_reads_is_closed()
    {
        await _cluster.AddWorkerAsync(
            post => post.Handle(Post.Letters.Track, (_, _, cancellation) => new(TrackAsync(default, cancellation))),
            new() { MaxOpenStreams = 1, StreamIdleTimeout = TimeSpan.FromSeconds(3) }
        );
        await using IAsyncEnumerator<int> items = Client.SendAsync(Post.Letters.Track).GetAsyncEnumerator();
        Assert.True(await items.MoveNextAsync().Soon());
        Assert.Equal(
            RefusalReason.Busy,
            (
                await Assert.ThrowsAsync<RefusedException>(() =>
                    Client.SendAsync(Post.Letters.Track).FirstAsync().Soon()
                )
            ).Reason
        );

        await Cluster.UntilAsync(async () =>
            await Record.ExceptionAsync(() => Client.SendAsync(Post.Letters.Track).FirstAsync().Soon()) is null
        );
        Assert.Contains(
            "stood idle too long",
            (await Assert.ThrowsAsync<TransportException>(() => items.MoveNextAsync().Soon())).Message,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public async Task Nodes_client_calls_an_action_by_its_subject_and_sends_a_header()
    {
        string node = Needs.Node();
        await _cluster.AddWorkerAsync(post =>
            post.Handle(Post.Letters.Send, (letter, _, _) =>
                letter.Text == ""
                    ? throw new FailureException("blank", "Write something.")
                    : new($"sent {letter.Text} for {CallerInfo.Current.Headers["Tenant"]}")
            )
        );
        Command run = await Command.RunAsync(
            Command.Describe(node, [Checkout.PathOf("tests/node/nats-client.mjs"), _cluster.Server.Url])
        );
        Assert.Equal(["sent thé for acme", "failure blank", "invalid_content text"], run.AssertSuccess().Lines);
    }

    private static async Task<HealthStatus> HealthAsync(IHost host) =>
        (await host.Services.GetRequiredService<HealthCheckService>().CheckHealthAsync()).Status;

    private async IAsyncEnumerable<int> TrackAsync(
        TimeSpan delay,
        [EnumeratorCancellation] CancellationToken cancellation
    )
    {
        await Task.Delay(delay, cancellation);
        yield return 1;
        await _witness.WaitUntilCancelledAsync(cancellation);
    }

    private sealed class Listener(Action<Letter> hear) : ILetterEvents
    {
        public void Arrived(Letter letter) => hear(letter);
    }
}
