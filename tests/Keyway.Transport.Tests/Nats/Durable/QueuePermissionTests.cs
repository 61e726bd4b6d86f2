using NATS.Client.Core;

namespace Keyway.Transport.Tests;

/// <summary>NATS users who have only some rights on JetStream.</summary>
public abstract class QueuePermissionTests(NatsRelease release) : DurableTests(release)
{
    // The worker has the rights that the manual of Keyway 1.0 lists.
    private const string Users = """
        no_auth_user: admin
        authorization {
          users: [
            { user: admin, password: none }
            { user: publisher, password: none, permissions: { publish: ["post.queue.>"] } }
            { user: reader, password: none, permissions: { publish: ["post.queue.>", "$JS.API.STREAM.INFO.>"] } }
            { user: worker, password: none, permissions: { publish: ["$JS.API.>", "$JS.ACK.>", "post.dead.>"] } }
          ]
        }
        """;

    [Theory]
    [InlineData("publisher")]
    [InlineData("reader")]
    public async Task A_user_who_may_not_change_an_old_stream_still_enqueues(string user)
    {
        await FirstRelease.CreateStreamsAsync(JetStream);
        await using var connection = new NatsConnection(As(user));
        var queue = new NatsQueue<Post>(connection);

        await queue.EnqueueAsync(Stamp(1));
        await queue.EnqueueAsync(Stamp(2));

        Assert.Equal(2, await StoredAsync(QueueStream));
    }

    [Fact]
    public async Task An_old_stream_with_a_limit_is_refused_if_the_user_may_not_change_it()
    {
        await FirstRelease.CreateStreamsAsync(JetStream);
        await Admin.ChangeStreamAsync(QueueStream, """{ "max_msgs": 100 }""");
        await using var connection = new NatsConnection(As("reader"));
        var queue = new NatsQueue<Post>(connection);

        var refusal = await Assert.ThrowsAsync<InvalidOperationException>(() => queue.EnqueueAsync(Stamp(1)).Soon());

        AssertMentions(refusal.Message, QueueStream, "discard");
        Assert.Equal(0, await StoredAsync(QueueStream));
    }

    [Fact]
    public async Task A_worker_who_may_not_write_the_history_warns_and_counts_deliveries()
    {
        int runs = 0;
        await AddStamperAsync(FailAsync, connection: As("worker"));

        await Queue.EnqueueAsync(Stamp(1));

        DeadLetter dead = await DeadLetterAsync();
        Assert.Equal((3, 3), (dead.Attempts, runs));
        Assert.Matches("Warning: .*history", Cluster.Log.Text);

        Task FailAsync(int number, CancellationToken cancellation)
        {
            Interlocked.Increment(ref runs);
            throw new InvalidOperationException();
        }
    }

    private protected override async Task<Cluster> StartClusterAsync() =>
        new(await NatsServer.StartAsync(Release, configuration: Users));

    private NatsOpts As(string user) =>
        Cluster.Options with
        {
            AuthOpts = new NatsAuthOpts { Username = user, Password = "none" },
        };

    public sealed class OnInstalledServer() : QueuePermissionTests(NatsRelease.Installed);

    public sealed class OnCurrentServer() : QueuePermissionTests(NatsRelease.Current);
}
