using Microsoft.Extensions.Diagnostics.HealthChecks;
using Microsoft.Extensions.Hosting;

namespace Keyway.Transport.Tests;

/// <summary>A handler that hangs can be given a time limit, and health shows a worker that is stuck.</summary>
public abstract class HungHandlerTests(NatsRelease release) : DurableTests(release)
{
    private const int Places = 4;

    private static readonly TimeSpan Second = TimeSpan.FromSeconds(1);

    private readonly TaskCompletionSource _freed = new(TaskCreationOptions.RunContinuationsAsynchronously);

    public enum Hang
    {
        HeedsItsToken,
        IgnoresItsToken,
        BlocksItsThread,
    }

    [Theory]
    [InlineData(Hang.HeedsItsToken)]
    [InlineData(Hang.IgnoresItsToken)]
    [InlineData(Hang.BlocksItsThread)]
    public async Task Handlers_that_hang_in_all_places_time_out_and_other_messages_move_on(Hang hang)
    {
        var options = new NatsWorkerOptions
        {
            Durable = true,
            MaxConcurrentCalls = Places,
            HandlerTimeout = Second,
            RetryDelays = [],
        };
        await AddStamperAsync(HandleAsync, options);
        try
        {
            await EnqueueStampsAsync(0, Places);
            await NextNumbersAsync(Places);

            await EnqueueStampsAsync(Places, 10);

            Assert.Equal(Enumerable.Range(Places, 10), await NextNumbersAsync(10));
            await UntilEmptyAsync();
            List<DeadLetter> dead = await Queue.ReadDeadLettersAsync().ToListAsync();
            Assert.Equal(Places, dead.Count);
            Assert.All(dead, letter => AssertMentions(letter.Reason, nameof(NatsWorkerOptions.HandlerTimeout)));
        }
        finally
        {
            _freed.SetResult();
        }

        Task HandleAsync(int number, CancellationToken cancellation)
        {
            Witness.Saw($"{number}");
            return number < Places ? HangAsync(hang, cancellation) : Task.CompletedTask;
        }
    }

    [Fact]
    public async Task A_timeout_cancels_the_handlers_token_and_is_retried_like_any_failure()
    {
        var options = new NatsWorkerOptions
        {
            Durable = true,
            HandlerTimeout = TimeSpan.FromMilliseconds(200),
            RetryDelays = [Moment],
        };
        int cancellations = 0;
        await AddStamperAsync(HandleAsync, options);

        await Queue.EnqueueAsync(Stamp(1));

        Assert.Equal(2, (await DeadLetterAsync()).Attempts);
        await Cluster.UntilAsync(() => cancellations == 2);

        Task HandleAsync(int number, CancellationToken cancellation)
        {
            cancellation.Register(() => Interlocked.Increment(ref cancellations));
            return _freed.Task;
        }
    }

    [Fact]
    public async Task A_worker_is_unhealthy_only_while_all_its_places_are_stuck()
    {
        var options = new NatsWorkerOptions
        {
            Durable = true,
            MaxConcurrentCalls = 2,
            ClaimTimeout = 2 * Second,
        };
        IHost worker = await AddStamperAsync((_, _) => _freed.Task, options);

        await Queue.EnqueueAsync(Stamp(1));
        await Task.Delay(options.ClaimTimeout + TimeToGoWrong);
        Assert.Equal(HealthStatus.Healthy, (await HealthAsync(worker)).Status);

        await Queue.EnqueueAsync(Stamp(2));
        await Cluster.UntilAsync(async () => (await HealthAsync(worker)).Status != HealthStatus.Healthy);

        _freed.SetResult();
        await Cluster.UntilAsync(async () => (await HealthAsync(worker)).Status == HealthStatus.Healthy);
    }

    private Task HangAsync(Hang hang, CancellationToken cancellation)
    {
        if (hang == Hang.BlocksItsThread)
        {
            _freed.Task.Wait(CancellationToken.None);
        }

        return hang == Hang.HeedsItsToken ? _freed.Task.WaitAsync(cancellation) : _freed.Task;
    }

    public sealed class OnInstalledServer() : HungHandlerTests(NatsRelease.Installed);

    public sealed class OnCurrentServer() : HungHandlerTests(NatsRelease.Current);
}
