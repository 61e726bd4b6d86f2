using System.Collections.Concurrent;
using System.Diagnostics;
using System.Text;
using NATS.Client.JetStream;

namespace Keyway.Transport.Tests;

/// <summary>After a crash the suspects run alone, so only the guilty message becomes a dead letter.</summary>
public abstract class CrashTests(NatsRelease release) : DurableTests(release)
{
    private NatsQueue<Tally> Numbers => field ??= new NatsQueue<Tally>(Cluster.Client);

    [Fact]
    public async Task A_message_that_kills_its_worker_is_the_only_dead_letter_beside_100_healthy_ones()
    {
        await EnqueueNumbersAsync([.. Enumerable.Range(0, 5), Counter.Fatal, .. Enumerable.Range(5, 95)]);
        using var workers = new TallyWorkers(Cluster) { ClaimTimeout = TimeSpan.FromSeconds(1) };

        int crashes = await RestartUntilEmptyAsync(workers);

        DeadLetter dead = Assert.Single(await Numbers.ReadDeadLettersAsync().ToListAsync());
        Assert.Equal($"{Counter.Fatal}", Encoding.UTF8.GetString(dead.RawContent.Span));
        await Cluster.UntilAsync(() => workers.Handled.Count == 100);

        // Three crashes alone, and usually one among the others before that.
        Assert.InRange(crashes, 3, 4);
    }

    [Fact]
    public async Task Crashes_of_another_action_cost_a_failing_message_no_retry()
    {
        await EnqueueNumbersAsync(Enumerable.Range(-1, 11));
        await Numbers.EnqueueAsync(new TallyMessage.Crash());
        using var workers = new TallyWorkers(Cluster) { ClaimTimeout = TimeSpan.FromSeconds(1) };

        await RestartUntilEmptyAsync(workers);

        List<DeadLetter> dead = await Numbers.ReadDeadLettersAsync().ToListAsync();
        Assert.Equal(["count", "crash"], dead.Select(letter => letter.Name).Order());
        DeadLetter poison = dead.Single(letter => letter.Name == "count");
        Assert.Equal((3, "InvalidOperationException: Poison."), (poison.Attempts, poison.Reason));
        await Cluster.UntilAsync(() => workers.Handled.Count == 10);
    }

    [Fact]
    public async Task A_message_whose_delivery_had_no_outcome_runs_alone()
    {
        const int Suspects = 3;
        const int Messages = 30;
        ConcurrentDictionary<int, bool> running = [];
        ConcurrentDictionary<int, bool> hadCompany = [];
        await FirstRelease.CreateStreamsAsync(JetStream);
        await FirstRelease.OpenConsumersAsync(JetStream);
        await EnqueueStampsAsync(0, Messages);
        await AbandonAsync(Suspects);

        await AddStamperAsync(NoteCompanyAsync);
        await UntilEmptyAsync();

        Assert.DoesNotContain(hadCompany.Keys, number => number < Suspects);
        Assert.NotEmpty(hadCompany);

        async Task NoteCompanyAsync(int number, CancellationToken cancellation)
        {
            running[number] = true;
            await Task.Delay(100, cancellation);
            int[] together = [.. running.Keys];
            if (together.Length > 1)
            {
                Array.ForEach(together, each => hadCompany[each] = true);
            }

            running.TryRemove(number, out _);
        }
    }

    [Fact]
    public async Task A_message_waits_for_a_suspect_no_longer_than_the_claim_timeout()
    {
        var options = new NatsWorkerOptions { Durable = true, ClaimTimeout = TimeSpan.FromSeconds(4) };
        await FirstRelease.CreateStreamsAsync(JetStream);
        await FirstRelease.OpenConsumersAsync(JetStream);
        await EnqueueStampsAsync(0, 2);
        INatsJSMsg<byte[]> suspect = await ClaimAsync();
        await AddStamperAsync(HangAsync, options);
        Assert.Equal("1", await Witness.NextAsync());

        // The suspect first waits for the running message, and then hangs too.
        await suspect.NakAsync();
        await Task.Delay(TimeToGoWrong);
        await Queue.EnqueueAsync(Stamp(2));
        var waiting = Stopwatch.StartNew();

        Assert.Equal([0, 2], await NextNumbersAsync(2));
        Assert.InRange(waiting.Elapsed, TimeSpan.Zero, options.ClaimTimeout * 1.7);

        Task HangAsync(int number, CancellationToken cancellation)
        {
            Witness.Saw($"{number}");
            return Task.Delay(Timeout.Infinite, cancellation);
        }
    }

    /// <summary>
    /// Claims the first stamps, and gives them back with no outcome, as the end of their claims would.
    /// </summary>
    private async Task AbandonAsync(int count)
    {
        List<INatsJSMsg<byte[]>> claimed = [];
        while (claimed.Count < count)
        {
            claimed.Add(await ClaimAsync());
        }

        foreach (INatsJSMsg<byte[]> message in claimed)
        {
            await message.NakAsync();
        }
    }

    private async Task EnqueueNumbersAsync(IEnumerable<int> numbers)
    {
        foreach (int number in numbers)
        {
            await Numbers.EnqueueAsync(new TallyMessage.Count(number));
        }
    }

    /// <summary>Starts a new worker whenever the last one has crashed, and gives the number of crashes.</summary>
    private async Task<int> RestartUntilEmptyAsync(TallyWorkers workers)
    {
        const int MostCrashes = 20;
        for (int crashes = 0; crashes < MostCrashes; crashes++)
        {
            Process worker = workers.Start();
            await Cluster.UntilAsync(async () => worker.HasExited || await StoredAsync("tally~queue") == 0);
            if (!worker.HasExited)
            {
                return crashes;
            }
        }

        throw new InvalidOperationException($"The queue is not empty after {MostCrashes} crashes.");
    }

    public sealed class OnInstalledServer() : CrashTests(NatsRelease.Installed);

    public sealed class OnCurrentServer() : CrashTests(NatsRelease.Current);
}
