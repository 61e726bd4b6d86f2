using NATS.Client.Core;
using NATS.Client.JetStream;

namespace Keyway.Transport.Tests;

/// <summary>A leaf node has JetStream of its own, but the options name the domain of its hub.</summary>
public abstract class DomainTests(NatsRelease release) : DurableTests(release)
{
    [Fact]
    public async Task Messages_are_stored_retried_buried_and_replayed_in_the_named_domain()
    {
        var options = new NatsWorkerOptions
        {
            Durable = true,
            JetStreamDomain = "hub",
            RetryDelays = [Moment],
        };
        NatsOpts atLeaf = Cluster.Options with { Url = Cluster.Nodes[1].Url };
        await using var leaf = new NatsConnection(atLeaf);
        await using var hub = new NatsConnection(Cluster.Options with { Url = Cluster.Nodes[0].Url });
        var queue = new NatsQueue<Post>(leaf, options);
        var hubStorage = new NatsJSContext(hub);
        int runs = 0;

        await queue.EnqueueAsync(Stamp(1));
        Assert.Contains(QueueStream, await hubStorage.ListStreamNamesAsync().ToListAsync());

        await AddStamperAsync(FailTwiceAsync, options, atLeaf);
        await Cluster.UntilAsync(async () => await queue.ReadDeadLettersAsync().AnyAsync());
        DeadLetter dead = await queue.ReadDeadLettersAsync().SingleAsync();
        Assert.Equal(2, dead.Attempts);

        await queue.ReplayAsync(dead.Id);
        Assert.Equal("succeeded", await Witness.NextAsync());
        await Cluster.UntilAsync(async () => (await hubStorage.GetStreamAsync(QueueStream)).Info.State.Messages == 0);
        Assert.Empty(await new NatsJSContext(leaf).ListStreamNamesAsync().ToListAsync());

        Task FailTwiceAsync(int number, CancellationToken cancellation)
        {
            if (Interlocked.Increment(ref runs) <= 2)
            {
                throw new InvalidOperationException();
            }

            Witness.Saw("succeeded");
            return Task.CompletedTask;
        }
    }

    private protected override Task<Cluster> StartClusterAsync() => Topologies.StartLeafAndHubAsync(Release);

    public sealed class OnInstalledServer() : DomainTests(NatsRelease.Installed);

    public sealed class OnCurrentServer() : DomainTests(NatsRelease.Current);
}
