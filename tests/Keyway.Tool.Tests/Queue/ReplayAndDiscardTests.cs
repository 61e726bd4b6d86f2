using NATS.Client.JetStream.Models;
using static Keyway.Tool.Tests.Queue.QueueRig;

namespace Keyway.Tool.Tests.Queue;

public abstract class ReplayAndDiscardTests(NatsRelease release) : QueueTest(release)
{
    public sealed class OnInstalledServer() : ReplayAndDiscardTests(NatsRelease.Installed);

    public sealed class OnCurrentServer() : ReplayAndDiscardTests(NatsRelease.Current);

    [Fact]
    public async Task A_replayed_letter_reaches_the_handler_again()
    {
        var miller = new Miller();
        await Rig.AddWorkerAsync(miller, "bakery");
        await Rig.Queue.WithHeader("Tenant", "acme").EnqueueAsync(new MillMessage.Sacks.Grind("rye"));
        await Rig.UntilDeadAsync(1);
        Assert.Contains("Header:   Tenant: acme", (await Rig.RunAsync("show", "1")).Lines);

        miller.IsJammed = false;
        Command replay = (await Rig.RunAsync("replay", "--all", "--json")).AssertSuccess();

        Assert.Equal(["""{"id":1,"outcome":"replayed"}"""], replay.Lines);
        Assert.Equal("rye", await miller.Handled.Task.Soon());
        Assert.Equal(0, await Rig.CountAsync("mill~dead"));
    }

    [Fact]
    public async Task Discard_takes_only_the_chosen_letters_and_a_missing_one_gives_exit_code_2()
    {
        await Rig.CreateStreamAsync("mill.dead");
        await Rig.BuryAsync("sacks.grind");
        await Rig.BuryAsync("sacks.filled", "bakery");
        await Rig.BuryAsync("sacks.filled", "brewery");

        Command byFilter = await Rig.RunAsync("discard", "--all", "--service", "bakery");
        Assert.Equal(["2 discarded"], byFilter.AssertSuccess().Lines);

        Command byIds = await Rig.RunAsync("discard", "2", "1", "1");
        Assert.Equal(["2 missing", "1 discarded"], byIds.Lines);
        Assert.Equal(2, byIds.ExitCode);
        Assert.Equal(3, Assert.Single(await Rig.ListIdsAsync()));
    }

    [Fact]
    public async Task A_letter_with_no_headers_goes_where_its_action_is_known_and_otherwise_stays()
    {
        await Rig.CreateStreamAsync("mill.dead");
        await Rig.Queue.EnqueueAsync(new MillMessage.Sacks.Grind("rye"));
        await Rig.Queue.EnqueueAsync(new MillMessage.Sacks.Filled("rye"));
        await Rig.StoreAsync("mill.dead.sacks.unheard", [1]);
        await Rig.StoreAsync("mill.dead.sacks.grind", [2]);
        await Rig.StoreAsync("mill.dead.sacks.filled", [3]);

        Command replay = await Rig.RunAsync("replay", "--all");

        AssertError("whether sacks.unheard is an event", replay);
        Assert.Equal(["1 failed", "2 replayed", "3 replayed"], replay.Lines);
        Assert.Equal((2, 2), (await Rig.CountAsync("mill~queue"), await Rig.CountAsync("mill~queued-event")));
        Assert.Equal(1, await Rig.CountAsync("mill~dead"));
    }

    [Fact]
    public async Task A_full_queue_stops_the_replay_and_the_rest_stay()
    {
        StreamConfig config = (await Rig.CreateStreamAsync("mill.queue")).Info.Config;
        await Rig.JetStream.UpdateStreamAsync(config with { MaxMsgs = 1, Discard = StreamConfigDiscard.New });
        await Rig.CreateStreamAsync("mill.dead");
        await Rig.BuryAsync("sacks.grind");
        await Rig.BuryAsync("sacks.grind");
        await Rig.BuryAsync("sacks.grind");

        Command replay = await Rig.RunAsync("replay", "--all");

        AssertError("maximum messages exceeded", replay);
        Assert.Equal(["1 replayed", "2 failed"], replay.Lines);
        Assert.Equal(2, await Rig.CountAsync("mill~dead"));
    }

    [Fact]
    public async Task A_replay_into_a_stream_that_could_lose_it_needs_a_flag()
    {
        await Rig.JetStream.CreateStreamAsync(
            new StreamConfig("mill~queue", ["mill.queue.>"])
            {
                Retention = StreamConfigRetention.Workqueue,
                Storage = StreamConfigStorage.Memory,
            }
        );
        await Rig.CreateStreamAsync("mill.dead");
        await Rig.BuryAsync("sacks.grind");

        AssertError("--allow-message-loss", await Rig.RunAsync("replay", "1"));
        Assert.Equal(0, await Rig.CountAsync("mill~queue"));

        (await Rig.RunAsync("replay", "1", "--allow-message-loss")).AssertSuccess();
        Assert.Equal(1, await Rig.CountAsync("mill~queue"));
    }
}
