using System.Collections.Concurrent;
using System.Text.Json.Nodes;
using Microsoft.Extensions.Hosting;

namespace Keyway.Transport.Tests;

/// <summary>A stream that is made again, or restored, gives new messages the numbers that old ones had.</summary>
public abstract class ReplacedStreamTests(NatsRelease release) : DurableTests(release)
{
    private const int Count = 5;
    private const int FirstNew = 100;

    // An old worker with these options is full, so the new messages go to another.
    private static readonly NatsWorkerOptions JustEnoughRoom = new()
    {
        Durable = true,
        MaxConcurrentCalls = Count,
        RetryDelays = [Moment],
    };

    private readonly TaskCompletionSource _oldMayEnd = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly TaskCompletionSource _newMayFail = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly ConcurrentDictionary<int, bool> _hasRun = [];

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task An_old_handlers_success_acknowledges_no_new_message(bool isRestored)
    {
        IHost oldWorker = await RunOldAndNewMessagesAsync(isRestored);

        _oldMayEnd.SetResult();
        await oldWorker.StopAsync().Soon();
        await Task.Delay(TimeToGoWrong);

        Assert.Equal(Count, await StoredAsync(QueueStream));
        _newMayFail.SetResult();
        Assert.Equal(Enumerable.Range(FirstNew, Count), await NextNumbersAsync(Count));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task An_old_handlers_failure_takes_no_new_message_from_its_handler(bool isRestored)
    {
        IHost oldWorker = await RunOldAndNewMessagesAsync(isRestored);

        _oldMayEnd.SetException(new InvalidOperationException());
        await oldWorker.StopAsync().Soon();
        await Task.Delay(TimeToGoWrong);

        await AssertNothingMoreSeenAsync();
    }

    [Fact]
    public async Task A_worker_that_runs_both_old_and_new_messages_retries_all_the_new_ones()
    {
        await AddStamperAsync(HandleAsync);
        await StartHandlersAsync(first: 0);
        await Admin.DeleteStreamAsync(QueueStream);
        await StartHandlersAsync(FirstNew);

        _oldMayEnd.SetResult();
        await Task.Delay(TimeToGoWrong);

        Assert.Equal(Count, await StoredAsync(QueueStream));
        _newMayFail.SetResult();
        Assert.Equal(Enumerable.Range(FirstNew, Count), await NextNumbersAsync(Count));
    }

    [Fact]
    public async Task An_old_handler_renews_no_claim_on_a_new_message()
    {
        var options = new NatsWorkerOptions
        {
            Durable = true,
            MaxConcurrentCalls = 1,
            ClaimTimeout = TimeSpan.FromSeconds(2),
        };
        await AddStamperAsync(HandleAsync, options);
        await Queue.EnqueueAsync(Stamp(0));
        await Witness.NextAsync();
        JsonNode consumer = await Admin.SettingsAsync(QueueStream, StampConsumer);
        await Admin.DeleteStreamAsync(QueueStream);
        await Queue.EnqueueAsync(Stamp(FirstNew));
        await Admin.CreateConsumerAsync(QueueStream, StampConsumer, consumer);

        // This claim is never renewed, so it must run out.
        await ClaimAsync();
        await AddWorkerAsync(options);

        Assert.Equal([FirstNew], await NextNumbersAsync(1));
    }

    [Fact]
    public async Task An_old_messages_failures_cost_a_new_message_no_retry()
    {
        var options = new NatsWorkerOptions { Durable = true, RetryDelays = [Moment, Never] };
        _oldMayEnd.SetException(new InvalidOperationException());
        _newMayFail.SetResult();
        IHost oldWorker = await AddStamperAsync(HandleAsync, options);
        await Queue.EnqueueAsync(Stamp(0));
        await NextNumbersAsync(2);
        await oldWorker.StopAsync().Soon();
        await Admin.DeleteStreamAsync(QueueStream);

        await AddStamperAsync(HandleAsync, options);
        await Queue.EnqueueAsync(Stamp(FirstNew));

        Assert.Equal([FirstNew, FirstNew], await NextNumbersAsync(2));
    }

    /// <summary>Leaves old messages running on the worker that it gives, and new ones on another worker.</summary>
    private async Task<IHost> RunOldAndNewMessagesAsync(bool isRestored)
    {
        IHost oldWorker = await AddStamperAsync(HandleAsync, JustEnoughRoom);
        Func<Task> restoreAsync = await Admin.BackUpAsync(QueueStream);
        await StartHandlersAsync(first: 0);
        await Admin.DeleteStreamAsync(QueueStream);
        if (isRestored)
        {
            await restoreAsync();
        }

        await AddStamperAsync(HandleAsync);
        await StartHandlersAsync(FirstNew);
        return oldWorker;
    }

    private async Task StartHandlersAsync(int first)
    {
        await EnqueueStampsAsync(first, Count);
        Assert.Equal(Enumerable.Range(first, Count), await NextNumbersAsync(Count));
    }

    /// <summary>An old message ends as the test says. A new message fails once, when the test lets it.</summary>
    private async Task HandleAsync(int number, CancellationToken cancellation)
    {
        Witness.Saw($"{number}");
        if (number < FirstNew)
        {
            await _oldMayEnd.Task;
            return;
        }

        if (_hasRun.TryAdd(number, true))
        {
            await _newMayFail.Task;
            throw new InvalidOperationException();
        }
    }

    public sealed class OnInstalledServer() : ReplacedStreamTests(NatsRelease.Installed);

    public sealed class OnCurrentServer() : ReplacedStreamTests(NatsRelease.Current);
}
