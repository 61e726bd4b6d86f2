using Microsoft.Extensions.Hosting;

namespace Keyway.Transport.Tests;

/// <summary>Only a message's own failures use up its retries.</summary>
public abstract class RetryCountTests(NatsRelease release) : DurableTests(release)
{
    private int _failures;

    [Theory]
    [InlineData(16, true)]
    [InlineData(4, false)]
    public async Task Orderly_stops_during_a_slow_handler_cost_no_retry(int stops, bool heedsToken)
    {
        await Queue.EnqueueAsync(Stamp(1));
        for (int stop = 0; stop < stops; stop++)
        {
            await StopDuringHandlerAsync(heedsToken);
        }

        await AddStamperAsync(FailAsync);

        DeadLetter dead = await DeadLetterAsync();
        Assert.Equal((3, "InvalidOperationException: Failure 3."), (dead.Attempts, dead.Reason));
    }

    [Fact]
    public async Task A_failure_before_a_stop_still_counts_on_the_next_worker()
    {
        IHost first = await AddStamperAsync(
            (number, cancellation) => _failures == 0 ? FailAsync(number, cancellation) : HangAsync(cancellation)
        );
        await Queue.EnqueueAsync(Stamp(1));
        await Witness.NextAsync();
        await StopAtOnceAsync(first);

        await AddStamperAsync(FailAsync);

        DeadLetter dead = await DeadLetterAsync();
        Assert.Equal((3, "InvalidOperationException: Failure 3."), (dead.Attempts, dead.Reason));
    }

    [Fact]
    public async Task Deliveries_that_never_reached_a_handler_cost_no_retry()
    {
        await FirstRelease.CreateStreamsAsync(JetStream);
        await FirstRelease.OpenConsumersAsync(JetStream);
        await Queue.EnqueueAsync(Stamp(1));
        for (int delivery = 0; delivery < 20; delivery++)
        {
            await (await ClaimAsync()).NakAsync();
        }

        await AddStamperAsync(FailAsync);

        DeadLetter dead = await DeadLetterAsync();
        Assert.Equal((3, "InvalidOperationException: Failure 3."), (dead.Attempts, dead.Reason));
    }

    [Fact]
    public async Task A_replayed_message_has_all_its_retries_again()
    {
        await AddStamperAsync(FailAsync);
        await Queue.EnqueueAsync(Stamp(1));

        await Queue.ReplayAsync((await DeadLetterAsync()).Id);

        DeadLetter dead = await DeadLetterAsync();
        Assert.Equal((3, "InvalidOperationException: Failure 6."), (dead.Attempts, dead.Reason));
    }

    [Fact]
    public async Task One_services_failures_cost_another_service_no_retry_of_the_same_event()
    {
        await Queue.EnqueueAsync(Arrived("a"));
        foreach (string service in (string[])["audit", "billing"])
        {
            await Cluster.AddWorkerAsync(
                post =>
                    post.Handle(Post.Letters.Arrived, (_, _, cancellation) =>
                        new ValueTask(FailAsync(0, cancellation))
                    ),
                new NatsWorkerOptions
                {
                    Durable = true,
                    Service = service,
                    RetryDelays = [Moment, Moment],
                }
            );
        }

        await Cluster.UntilAsync(async () => await StoredAsync(DeadStream) == 2);

        Assert.Equal(6, _failures);
        Assert.All(await Queue.ReadDeadLettersAsync().ToListAsync(), dead => Assert.Equal(3, dead.Attempts));
    }

    private async Task StopDuringHandlerAsync(bool heedsToken)
    {
        var options = new NatsWorkerOptions
        {
            Durable = true,
            RetryDelays = [Moment, Moment],
            ClaimTimeout = Never,
        };
        IHost worker = await AddStamperAsync(
            (_, cancellation) => HangAsync(heedsToken ? cancellation : default),
            options
        );
        await Witness.NextAsync();
        await StopAtOnceAsync(worker);
    }

    private Task HangAsync(CancellationToken cancellation)
    {
        Witness.Saw("hanging");
        return Task.Delay(Timeout.Infinite, cancellation);
    }

    private Task FailAsync(int number, CancellationToken cancellation) =>
        throw new InvalidOperationException($"Failure {Interlocked.Increment(ref _failures)}.");

    public sealed class OnInstalledServer() : RetryCountTests(NatsRelease.Installed);

    public sealed class OnCurrentServer() : RetryCountTests(NatsRelease.Current);
}
