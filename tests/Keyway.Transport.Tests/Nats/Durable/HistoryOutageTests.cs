namespace Keyway.Transport.Tests;

/// <summary>A short outage of the history does not turn a message's earlier deliveries into failures.</summary>
public abstract class HistoryOutageTests(NatsRelease release) : DurableTests(release)
{
    // A denied request gets no answer, just as a request during an election.
    private const string HistoryIsSilent = """
        no_auth_user: all
        authorization {
          users: [{ user: all, password: none, permissions: { publish: { deny: ["$JS.API.STREAM.MSG.GET.post~history"] } } }]
        }
        """;

    private const string HistoryAnswers = """
        no_auth_user: all
        authorization { users: [{ user: all, password: none }] }
        """;

    [Fact]
    public async Task A_first_failure_that_cannot_be_recorded_is_retried()
    {
        await EnqueueAndDeliverAsync(deliveries: 5);
        var serverIsDown = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        await AddStamperAsync(FailOnceAsync);
        await Witness.NextAsync();

        await Cluster.Server.KillAsync();
        serverIsDown.SetResult();
        await UntilWorkerHasMissedHistoryAsync();
        await Cluster.Server.RestartAsync();

        await UntilEmptyAsync();
        Assert.Equal(0, await StoredAsync(DeadStream));

        async Task FailOnceAsync(int number, CancellationToken cancellation)
        {
            if (!serverIsDown.Task.IsCompleted)
            {
                Witness.Saw("running");
                await serverIsDown.Task;
                throw new InvalidOperationException();
            }
        }
    }

    [Fact]
    public async Task A_message_waits_for_a_history_that_is_silent_for_a_moment()
    {
        await EnqueueAndDeliverAsync(deliveries: 20);
        await Cluster.Server.ReconfigureAsync(HistoryIsSilent);
        await AddWorkerAsync();

        await UntilWorkerHasMissedHistoryAsync();
        await Task.Delay(TimeToGoWrong);
        await Cluster.Server.ReconfigureAsync(HistoryAnswers);

        await UntilEmptyAsync();
        Assert.Equal(0, await StoredAsync(DeadStream));
        Assert.Equal("1", await Witness.NextAsync());
    }

    [Fact]
    public async Task A_message_runs_without_a_history_that_stays_silent()
    {
        await EnqueueAndDeliverAsync(deliveries: 1);
        await Cluster.Server.ReconfigureAsync(HistoryIsSilent);

        await AddWorkerAsync(new NatsWorkerOptions { Durable = true, Timeout = TimeSpan.FromSeconds(4) });

        Assert.Equal("1", await Witness.NextAsync());
    }

    private Task UntilWorkerHasMissedHistoryAsync() =>
        Cluster.UntilAsync(() => Cluster.Log.Text.Contains("history of deliveries", StringComparison.Ordinal));

    /// <summary>Enqueues a stamp, and uses up some of its deliveries with no failure.</summary>
    private async Task EnqueueAndDeliverAsync(int deliveries)
    {
        await FirstRelease.CreateStreamsAsync(JetStream);
        await FirstRelease.OpenConsumersAsync(JetStream);
        await Queue.EnqueueAsync(Stamp(1));
        for (int delivery = 0; delivery < deliveries; delivery++)
        {
            await (await ClaimAsync()).NakAsync();
        }

        // The server writes a consumer's state to disk a little later.
        await Task.Delay(TimeToGoWrong);
    }

    public sealed class OnInstalledServer() : HistoryOutageTests(NatsRelease.Installed);

    public sealed class OnCurrentServer() : HistoryOutageTests(NatsRelease.Current);
}
