using System.Collections.Concurrent;
using System.Diagnostics;
using System.Net.Sockets;
using System.Text;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Primitives;
using NATS.Client.JetStream;
using NATS.Client.JetStream.Models;
using static Keyway.Transport.Tests.PostMessage;

namespace Keyway.Transport.Tests;

/// <summary>Durable messages on JetStream.</summary>
public abstract class QueueTests(NatsRelease release) : IAsyncLifetime
{
    public sealed class OnInstalledServer() : QueueTests(NatsRelease.Installed);

    public sealed class OnCurrentServer() : QueueTests(NatsRelease.Current);

    private static readonly NatsWorkerOptions Quick = new()
    {
        Durable = true,
        RetryDelays = [TimeSpan.FromMilliseconds(10), TimeSpan.FromMilliseconds(20)],
    };

    private readonly Witness _witness = new();
    private Cluster _cluster = null!;

    private NatsQueue<Post> Queue => field ??= new(_cluster.Client);

    private NatsJSContext JetStream => field ??= new(_cluster.Client);

    public async ValueTask InitializeAsync() => _cluster = await Cluster.StartAsync(release);

    public ValueTask DisposeAsync()
    {
        GC.SuppressFinalize(this);
        return _cluster?.DisposeAsync() ?? default;
    }

    [Fact]
    public async Task Ten_thousand_messages_survive_a_killed_worker_and_a_killed_server_and_poison_blocks_nothing()
    {
        const int Messages = 10_000;
        using var workers = new TallyWorkers(_cluster);
        ConcurrentDictionary<int, int> handled = workers.Handled;
        Process doomed = workers.Start();
        workers.Start();
        workers.Start();

        // The second half is enqueued across the server's restart.
        var queue = new NatsQueue<Tally>(_cluster.Client);
        await EnqueueAsync(-1, (Messages / 2) + 1);
        await Cluster.UntilAsync(() => Task.FromResult(handled.Count > Messages / 5));
        doomed.Kill();
        Task rest = EnqueueAsync(Messages / 2, Messages / 2);
        await Cluster.UntilAsync(() => Task.FromResult(handled.Count > Messages / 4));
        await _cluster.Server.KillAsync();
        int atRestart = handled.Count;
        await _cluster.Server.RestartAsync();
        await rest.Soon();

        await Cluster.UntilAsync(async () =>
            handled.Count == Messages
            && (await JetStream.GetConsumerAsync("tally~queue", "count")).Info is { NumPending: 0, NumAckPending: 0 }
        );
        Assert.Equal(Enumerable.Range(0, Messages), handled.Keys.Order());
        Assert.InRange(atRestart, Messages / 4, Messages - 1);
        DeadLetter poison = Assert.Single(await queue.ReadDeadLettersAsync().ToListAsync());
        Assert.Equal(("count", "-1", "InvalidOperationException: Poison."), (poison.Name, Text(poison), poison.Reason));
        TestContext.Current.TestOutputHelper!.WriteLine(
            $"{handled.Values.Sum() - Messages} duplicates; the server was killed after {atRestart} messages."
        );

        Task EnqueueAsync(int first, int count) =>
            Parallel.ForEachAsync(
                Enumerable.Range(first, count),
                new ParallelOptions { MaxDegreeOfParallelism = 32 },
                async (number, cancellation) =>
                    await queue.EnqueueAsync(new TallyMessage.Count(number), $"{number}", cancellation)
            );
    }

    [Fact]
    public async Task An_id_keeps_a_message_from_being_stored_twice_for_one_action()
    {
        const string Id = "é\r\nKeyway-Format: 2";
        Assert.Equal(
            (true, false, true, true, true),
            (
                await Queue.EnqueueAsync(new Letters.Stamp(1), Id),
                await Queue.EnqueueAsync(new Letters.Stamp(1), Id),
                await Queue.EnqueueAsync(new Letters.Send(new("a")), Id),
                await Queue.EnqueueAsync(new Letters.Stamp(1)),
                await Queue.EnqueueAsync(new Letters.Stamp(1))
            )
        );
        Assert.Equal(4, await StoredAsync("post~queue"));
    }

    [Fact]
    public async Task A_failing_message_is_retried_then_buried_and_can_be_replayed()
    {
        bool isMended = false;
        int attempts = 0;
        await _cluster.AddWorkerAsync(
            post =>
                post.Handle(Post.Letters.Send, (letter, _, _) =>
                    isMended ? Saw(letter.Text) : throw new FailureException("shut", $"Closed,\r\nthé {++attempts}.")
                ),
            Quick
        );
        await Queue.EnqueueAsync(new Letters.Send(new("a")));
        DeadLetter dead = await DeadAsync();
        Assert.Equal(
            ("letters.send", """{"text":"a"}""", "shut: Closed,\r\nthé 3.", 3),
            (dead.Name, Text(dead), dead.Reason, dead.Attempts)
        );

        isMended = true;
        Assert.Equal((true, false), (await Queue.ReplayAsync(dead.Id), await Queue.ReplayAsync(dead.Id)));
        Assert.Equal("a", await _witness.NextAsync());
        await Cluster.UntilAsync(async () => await StoredAsync("post~queue") == 0);
        Assert.Equal(
            (0, 2ul),
            (
                await Queue.ReadDeadLettersAsync().CountAsync(),
                (await JetStream.GetStreamAsync("post~queue")).Info.State.LastSeq
            )
        );
    }

    [Theory]
    [InlineData("send", "{\"text\":7}", "invalid_content: letters.send takes Letter")]
    [InlineData("send", "{ÿ", "invalid_message: ")]
    [InlineData("open", "", "refused: The action needs authorization")]
    public async Task What_can_never_succeed_is_buried_at_once_with_its_bytes(
        string method,
        string content,
        string reason
    )
    {
        await _cluster.AddWorkerAsync(
            post =>
                post.Handle(Post.Letters.Send, (_, _, _) => Saw("ran")).Handle(Post.Letters.Open, (_, _, _) => default),
            Quick
        );
        await JetStream.PublishAsync($"post.queue.letters.{method}", Encoding.Latin1.GetBytes(content));
        DeadLetter dead = await DeadAsync();
        Assert.Equal((content, 1), (Encoding.Latin1.GetString(dead.RawContent.Span), dead.Attempts));
        Assert.StartsWith(reason, dead.Reason, StringComparison.Ordinal);

        await Queue.DiscardAsync(dead.Id);
        Assert.Empty(await Queue.ReadDeadLettersAsync().ToListAsync());
    }

    [Fact]
    public async Task A_message_with_broken_headers_or_with_no_room_for_any_is_still_buried_whole()
    {
        await _cluster.AddWorkerAsync(post => post.Handle(Post.Letters.Stamp, (_, _, _) => Saw("ran")), Quick);
        using var raw = new TcpClient("127.0.0.1", new Uri(_cluster.Server.Url).Port);
        await raw.GetStream()
            .WriteAsync(
                "CONNECT {\"headers\":true}\r\nHPUB post.queue.letters.stamp 21 22\r\nNATS/1.0\r\nnocolon\r\n\r\n7\r\n"u8.ToArray()
            );
        DeadLetter broken = await DeadAsync();
        Assert.Equal(("7", "invalid_message: The message's headers cannot be read."), (Text(broken), broken.Reason));
        await Queue.DiscardAsync(broken.Id);

        await JetStream.PublishAsync("post.queue.letters.stamp", new byte[1 << 20]);
        Assert.Equal(1 << 20, (await DeadAsync()).RawContent.Length);
    }

    [Fact]
    public async Task Workers_that_come_and_go_strand_no_message()
    {
        ConcurrentDictionary<int, bool> handled = [];
        Task<IHost> AddAsync() =>
            _cluster.AddWorkerAsync(
                post => post.Handle(Post.Letters.Stamp, (count, _, _) => new($"{handled[count] = true}")),
                new() { Durable = true, ClaimTimeout = TimeSpan.FromHours(1) }
            );
        await AddAsync();
        int sent = 0;
        for (int round = 0; round < 4; round++)
        {
            IHost passing = await AddAsync();
            await Task.WhenAll(
                Enumerable.Range(0, 200).Select(_ => Queue.EnqueueAsync(new Letters.Stamp(sent++)).AsTask())
            );
            for (Task stopping = Task.Run(() => passing.StopAsync()); !stopping.IsCompleted; )
            {
                await Task.WhenAll(
                    Enumerable.Range(0, 20).Select(_ => Queue.EnqueueAsync(new Letters.Stamp(sent++)).AsTask())
                );
            }
        }

        await Cluster.UntilAsync(() => Task.FromResult(handled.Count == sent));
    }

    [Fact]
    public async Task A_long_handler_keeps_its_claim_and_is_acknowledged_only_at_its_end()
    {
        var gate = new TaskCompletionSource<string>();
        for (int i = 0; i < 2; i++)
        {
            await _cluster.AddWorkerAsync(
                post => post.Handle(Post.Letters.Stamp, async (_, _, _) => await Saw("started") + await gate.Task),
                new() { Durable = true, ClaimTimeout = TimeSpan.FromSeconds(3) }
            );
        }

        await Queue.EnqueueAsync(new Letters.Stamp(1));
        await _witness.NextAsync();
        await Task.Delay(TimeSpan.FromSeconds(7));
        ConsumerInfo consumer = (await JetStream.GetConsumerAsync("post~queue", "letters~stamp")).Info;
        Assert.Equal((1ul, 1), (consumer.Delivered.ConsumerSeq, await StoredAsync("post~queue")));

        gate.SetResult("");
        await Cluster.UntilAsync(async () => await StoredAsync("post~queue") == 0);
    }

    [Fact]
    public async Task An_action_or_a_format_that_a_worker_does_not_know_waits_for_one_that_does()
    {
        await _cluster.AddWorkerAsync(
            post => post.Handle(Post.Letters.Stamp, (count, _, _) => Saw($"old {count}")),
            Quick
        );
        await Queue.EnqueueAsync(new Letters.Send(new("a")));
        await JetStream.PublishAsync("post.queue.letters.stamp", "1", headers: new() { ["Keyway-Format"] = "2" });
        await Queue.EnqueueAsync(new Letters.Stamp(2));
        Assert.Equal("old 2", await _witness.NextAsync());

        await _cluster.AddWorkerAsync(
            post => post.Handle(Post.Letters.Send, (letter, _, _) => Saw($"new {letter.Text}")),
            Quick
        );
        Assert.Equal("new a", await _witness.NextAsync());
        await Cluster.UntilAsync(async () => await StoredAsync("post~queue") == 1);
        Assert.Empty(await Queue.ReadDeadLettersAsync().ToListAsync());
    }

    [Fact]
    public async Task A_durable_event_reaches_each_service_and_its_replay_only_the_one_that_failed()
    {
        bool isMended = false;
        await Queue.EnqueueAsync(new Letters.Arrived(new("a")));
        foreach (string service in (string[])["audit", "audit", "bill ing"])
        {
            await _cluster.AddWorkerAsync(
                post => post.Handle(Post.Letters.Arrived, async (_, _, _) =>
                    {
                        await Saw(service == "audit" || isMended ? service : throw new InvalidOperationException());
                    }),
                new()
                {
                    Durable = true,
                    Service = service,
                    RetryDelays = [],
                }
            );
        }

        DeadLetter dead = await DeadAsync();
        Assert.Equal(("audit", "bill ing"), (await _witness.NextAsync(), dead.Service));
        isMended = true;
        await Queue.ReplayAsync(dead.Id);
        Assert.Equal("bill ing", await _witness.NextAsync());

        await Cluster.UntilAsync(async () =>
            (await JetStream.GetConsumerAsync("post~queued-event", "audit~~letters~arrived")).Info.AckFloor.StreamSeq
            == 2
        );
        _witness.Saw("nothing more");
        Assert.Equal("nothing more", await _witness.NextAsync());
    }

    [Fact]
    public async Task A_worker_that_is_stopped_hands_its_message_to_another()
    {
        IHost first = await _cluster.AddWorkerAsync(
            post =>
                post.Handle(Post.Letters.Arrived, (_, _, cancellation) =>
                    new ValueTask(_witness.WaitUntilCancelledAsync(cancellation))
                ),
            new()
            {
                Durable = true,
                RetryDelays = [],
                ClaimTimeout = TimeSpan.FromHours(1),
            }
        );
        await Queue.EnqueueAsync(new Letters.Arrived(new("a")));
        await _witness.NextAsync();
        await first.StopAsync(new CancellationToken(canceled: true)).Soon();
        Assert.Equal("cancelled", await _witness.NextAsync());

        await _cluster.AddWorkerAsync(post => post.Handle(Post.Letters.Arrived, async (letter, _, _) =>
                {
                    await Saw(letter.Text);
                }), new() { Durable = true, ClaimTimeout = TimeSpan.FromHours(1) });
        Assert.Equal("a", await _witness.NextAsync());
    }

    [Fact]
    public async Task The_stored_format_is_the_documented_one_and_carries_the_trace()
    {
        using Activity trace = new Activity("caller").Start();
        await Queue.EnqueueAsync(new Letters.Send(new("a")), "order 7");
        StoredMessage stored = (
            await (await JetStream.GetStreamAsync("post~queue")).GetAsync(new() { Seq = 1 })
        ).Message;
        Assert.Equal(
            ("post.queue.letters.send", """{"text":"a"}"""),
            (stored.Subject, Encoding.UTF8.GetString(stored.Data.Span))
        );
        Assert.Equal(
            ["NATS/1.0", "Keyway-Format: 1", $"traceparent: {trace.Id}", "Nats-Msg-Id: letters.send:order%207"],
            Encoding
                .ASCII.GetString(Convert.FromBase64String(stored.Hdrs!))
                .Split("\r\n", StringSplitOptions.RemoveEmptyEntries)
        );

        await _cluster.AddWorkerAsync(
            post => post.Handle(Post.Letters.Send, (_, _, _) => Saw($"{Activity.Current?.TraceId}")),
            Quick
        );
        Assert.Equal($"{trace.TraceId}", await _witness.NextAsync());
    }

    [Fact]
    public async Task What_an_earlier_release_stored_is_handled_and_replayed()
    {
        await _cluster.AddWorkerAsync(
            post =>
                post.Handle(Post.Letters.Send, (letter, _, _) => Saw(letter.Text))
                    .Handle(Post.Letters.Arrived, async (letter, _, _) =>
                    {
                        await Saw(letter.Text);
                    }),
            new() { Durable = true, Service = "bill ing" }
        );
        foreach (string file in (string[])["queued-message", "queued-event", "dead-letter"])
        {
            string[] lines = Checkout.Read($"tests/Stored/1.0/{file}.txt").TrimEnd().Split('\n');
            var headers = lines[1..^2]
                .Select(line => line.Split(": ", 2))
                .ToDictionary(header => header[0], header => new StringValues(header[1]));
            (await JetStream.PublishAsync(lines[0], lines[^1], headers: new(headers))).EnsureSuccess();
        }

        DeadLetter dead = await DeadAsync();
        Assert.Equal(
            ("letters.arrived", "shut: Closed, thé.", 3, "bill ing"),
            (dead.Name, dead.Reason, dead.Attempts, dead.Service)
        );
        await Queue.ReplayAsync(dead.Id);
        Assert.Equal(
            ["dead", "event", "queued"],
            (await Task.WhenAll(_witness.NextAsync(), _witness.NextAsync(), _witness.NextAsync())).Order()
        );
    }

    [Fact]
    public async Task What_cannot_be_stored_is_refused_with_its_cause()
    {
        Assert.Contains(
            "is a stream",
            (
                await Assert.ThrowsAsync<InvalidOperationException>(async () =>
                    await Queue.EnqueueAsync(new Letters.Track())
                )
            ).Message,
            StringComparison.Ordinal
        );
        Assert.Equal(
            RefusalReason.TooLarge,
            (
                await Assert.ThrowsAsync<RefusedException>(async () =>
                    await Queue.EnqueueAsync(new Letters.Send(new(new string('a', (1 << 20) - 100))))
                )
            ).Reason
        );

        await JetStream.CreateStreamAsync(new("post~queue", ["post.queue.>"]) { MaxMsgs = 1 });
        await Queue.EnqueueAsync(new Letters.Stamp(1));
        Assert.Contains(
            "maximum messages",
            (
                await Assert.ThrowsAsync<RefusedException>(async () => await Queue.EnqueueAsync(new Letters.Stamp(2)))
            ).Message,
            StringComparison.Ordinal
        );

        await using Cluster plain = await Cluster.StartAsync(release, withJetStream: false);
        var queue = new NatsQueue<Post>(plain.Client, new() { Timeout = TimeSpan.FromSeconds(2) });
        Assert.Contains(
            "JetStream",
            (
                await Assert.ThrowsAsync<TransportException>(async () => await queue.EnqueueAsync(new Letters.Stamp(1)))
            ).Message,
            StringComparison.Ordinal
        );
        Assert.Contains(
            "JetStream",
            (
                await Assert.ThrowsAsync<TransportException>(async () =>
                    await queue.ReadDeadLettersAsync().CountAsync()
                )
            ).Message,
            StringComparison.Ordinal
        );
        Assert.Contains(
            "needs JetStream",
            (
                await Assert.ThrowsAsync<InvalidOperationException>(() =>
                    plain.AddWorkerAsync(post => post.Handle(Post.Letters.Stamp, (_, _, _) => Saw("")), Quick)
                )
            ).Message,
            StringComparison.Ordinal
        );
    }

    private static string Text(DeadLetter letter) => Encoding.UTF8.GetString(letter.RawContent.Span);

    private ValueTask<string> Saw(string what)
    {
        _witness.Saw(what);
        return new(what);
    }

    private async Task<long> StoredAsync(string stream) => (await JetStream.GetStreamAsync(stream)).Info.State.Messages;

    private async Task<DeadLetter> DeadAsync()
    {
        await Cluster.UntilAsync(async () => await Queue.ReadDeadLettersAsync().AnyAsync());
        return await Queue.ReadDeadLettersAsync().SingleAsync();
    }
}
