using System.Diagnostics;
using System.Globalization;
using NATS.Client.Core;
using NATS.Client.JetStream.Models;

namespace Keyway.Transport.Tests;

/// <summary>Queues on a cluster of three nodes, one of which fails.</summary>
public abstract class ThreeNodeTests(NatsRelease release) : DurableTests(release)
{
    private static readonly NatsWorkerOptions Replicated = new()
    {
        Durable = true,
        Replicas = 3,
        ClaimTimeout = TimeSpan.FromSeconds(3),
    };

    [Fact]
    public async Task Nothing_is_lost_when_the_leader_and_a_worker_are_killed()
    {
        const int Half = 1000;
        var queue = new NatsQueue<Tally>(Cluster.Client, new NatsOptions { Replicas = 3, Timeout = Patience.Limit });
        await EnqueueAsync(first: 0);
        Assert.Equal(3, (await InfoAsync("tally~queue")).Config.NumReplicas);
        NatsServer leader = await LeaderAsync("tally~queue");
        using var workers = new TallyWorkers(Cluster) { Replicas = 3 };
        Process doomed = workers.Start();
        Process survivor = workers.Start();

        // A worker fails to start if its node dies meanwhile, so both must be up before the leader goes.
        await Cluster.UntilAsync(() => workers.StartedCount == 2);

        // The second half is enqueued across the failure.
        Task secondHalf = EnqueueAsync(first: Half);
        await Cluster.UntilAsync(() => workers.Handled.Count > Half + (Half / 10));
        doomed.Kill();
        await leader.KillAsync();
        await secondHalf;

        await Cluster.UntilAsync(() => workers.Handled.Count == 2 * Half || survivor.HasExited);
        Assert.False(survivor.HasExited, workers.Errors);
        Assert.Equal(Enumerable.Range(0, 2 * Half), workers.Handled.Keys.Order());
        Assert.Equal(0, (await InfoAsync("tally~dead")).State.Messages);

        Task EnqueueAsync(int first) =>
            Parallel.ForAsync(first, first + Half, async (number, cancellation) =>
                await queue.EnqueueAsync(new TallyMessage.Count(number), $"{number}", cancellation)
            );
    }

    [Fact]
    public async Task Streams_with_one_replica_are_given_three_and_keep_their_messages()
    {
        await Queue.EnqueueAsync(Stamp(1));

        await AddWorkerAsync(Replicated);

        Assert.Equal("1", await Witness.NextAsync());
        foreach (string stream in (string[])[QueueStream, EventStream, DeadStream, "post~history"])
        {
            Assert.Equal((stream, 3), (stream, (await InfoAsync(stream)).Config.NumReplicas));
        }
    }

    [Fact]
    public async Task When_the_node_with_a_streams_one_replica_is_down_the_error_says_so()
    {
        await StopAtOnceAsync(await AddWorkerAsync(Replicated));
        await Admin.DeleteStreamAsync(DeadStream);
        await Admin.CreateStreamAsync(DeadStream, """{ "num_replicas": 1 }""");
        await (await LeaderAsync(DeadStream)).KillAsync();
        await UntilOtherStreamsHaveLeadersAsync(DeadStream);

        var options = new NatsWorkerOptions { Durable = true, Timeout = TimeSpan.FromSeconds(8) };
        var queue = new NatsQueue<Post>(Cluster.Client, options);
        Exception[] errors = await Task.WhenAll(
            Assert.ThrowsAnyAsync<Exception>(() => AddWorkerAsync(options)),
            Assert.ThrowsAnyAsync<Exception>(() => queue.ReadDeadLettersAsync().CountAsync().Soon())
        );

        Assert.All(errors, error => AssertMentions(error.Message, DeadStream, "down"));
        Assert.All(errors, error => Assert.DoesNotContain("needs JetStream", error.Message, StringComparison.Ordinal));
    }

    [Fact]
    public async Task Work_resumes_when_the_connected_node_goes_silent()
    {
        // These are the manual's options. Without NoRandomize, the test would not know the connected node.
        var manual = new NatsOpts
        {
            Url = Cluster.Options.Url,
            PingInterval = TimeSpan.FromSeconds(5),
            MaxPingOut = 2,
            NoRandomize = true,
        };
        await using var connection = new NatsConnection(manual);
        var queue = new NatsQueue<Post>(connection, new NatsOptions { Replicas = 3, Timeout = Patience.Limit });
        await AddWorkerAsync(Replicated, manual);
        await queue.EnqueueAsync(Stamp(1));
        Assert.Equal(("1", "0"), (await Witness.NextAsync(), connection.ServerInfo!.Name));
        await UntilEmptyAsync();

        await Cluster.Nodes[0].FreezeAsync();
        await queue.EnqueueAsync(Stamp(2));

        // The first message runs again if only the silent node knew of its acknowledgement.
        await Cluster.UntilAsync(async () => await Witness.NextAsync() == "2");
    }

    private protected override Task<Cluster> StartClusterAsync() => Topologies.StartThreeNodesAsync(Release);

    private async Task<NatsServer> LeaderAsync(string stream)
    {
        StreamInfo info = await InfoAsync(stream);
        return Cluster.Nodes[int.Parse(info.Cluster!.Leader!, CultureInfo.InvariantCulture)];
    }

    /// <summary>Waits until the stream has a leader, and gives what the leader says.</summary>
    private async Task<StreamInfo> InfoAsync(string stream)
    {
        StreamInfo? info = null;
        await Topologies.UntilAnsweredAsync(Cluster.Options, async jetStream =>
        {
            info = (await jetStream.GetStreamAsync(stream)).Info;
            return info.Cluster?.Leader is not null;
        });
        return info!;
    }

    private async Task UntilOtherStreamsHaveLeadersAsync(string lostStream)
    {
        // Only the leader of the whole cluster lists the streams.
        List<string> streams = [];
        await Topologies.UntilAnsweredAsync(Cluster.Options, async jetStream =>
        {
            streams = await jetStream.ListStreamNamesAsync().ToListAsync();
            return true;
        });
        foreach (string stream in streams.Where(stream => stream != lostStream))
        {
            await InfoAsync(stream);
        }
    }

    public sealed class OnInstalledServer() : ThreeNodeTests(NatsRelease.Installed);

    public sealed class OnCurrentServer() : ThreeNodeTests(NatsRelease.Current);
}
