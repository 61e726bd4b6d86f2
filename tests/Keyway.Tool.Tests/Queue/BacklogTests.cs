using System.Text.Json.Nodes;
using NATS.Client.JetStream;
using NATS.Client.JetStream.Models;

namespace Keyway.Tool.Tests.Queue;

public abstract class BacklogTests(NatsRelease release) : QueueTest(release)
{
    public sealed class OnInstalledServer() : BacklogTests(NatsRelease.Installed);

    public sealed class OnCurrentServer() : BacklogTests(NatsRelease.Current);

    [Fact]
    public async Task Actions_that_have_no_consumer_yet_are_counted()
    {
        await Rig.Queue.EnqueueAsync(new MillMessage.Sacks.Grind("rye"));
        await Rig.Queue.EnqueueAsync(new MillMessage.Sacks.Grind("oats"));
        await Rig.Queue.EnqueueAsync(new MillMessage.Sacks.Filled("rye"));

        Assert.Equal(
            [
                "ACTION        SERVICE  WAITING  IN PROGRESS  DEAD  NOTE",
                "sacks.filled  -        1        0            0     no consumer",
                "sacks.grind   -        2        0            0     no consumer",
            ],
            (await Rig.RunAsync("backlog")).AssertSuccess().Lines
        );
    }

    [Fact]
    public async Task Each_action_and_each_service_has_its_counts()
    {
        var miller = new Miller();
        await Rig.AddWorkerAsync(miller, "the bakery");
        await Rig.Queue.EnqueueAsync(new MillMessage.Sacks.Grind("stone"));
        await miller.Stuck.Task.Soon();
        await Rig.BuryAsync("sacks.grind");
        await Rig.BuryAsync("sacks.filled", "the%20bakery");
        await Rig.BuryAsync("sacks.filled", "the%20bakery");
        await Rig.BuryAsync("sacks.filled", "gone");

        Assert.Equal(
            ["sacks.filled/gone 0 0 1", "sacks.filled/the bakery 0 0 2", "sacks.grind/ 0 1 1"],
            await BacklogAsync()
        );
        Assert.Equal(["sacks.filled/gone 0 0 1"], await BacklogAsync("--service", "gone"));
    }

    [Fact]
    public async Task A_hashed_consumer_is_matched_to_a_service_that_is_known()
    {
        string service = new('s', 120);
        await Rig.AddWorkerAsync(new Miller(), service);

        JsonNode unnamed = Assert.Single(await Rig.JsonAsync("backlog", "--action", "sacks.filled"));
        Assert.True((bool)unnamed["isServiceUnknown"]!);
        JsonNode asked = Assert.Single(await Rig.JsonAsync("backlog", "--service", service));
        Assert.Equal((string)unnamed["consumer"]!, (string?)asked["consumer"]);

        await Rig.BuryAsync("sacks.filled", service);
        Assert.Equal([$"sacks.filled/{service} 0 0 1"], await BacklogAsync("--action", "sacks.filled"));
    }

    [Fact]
    public async Task Consumers_past_the_first_page_are_counted_and_a_watcher_is_not()
    {
        const int Services = 260;
        const string Subject = "mill.queued-event.sacks.filled";
        INatsJSStream events = await Rig.CreateStreamAsync("mill.queued-event");
        await Rig.StoreAsync(Subject, [1]);
        string[] services = [.. Enumerable.Range(1000, Services).Select(number => $"s{number}")];
        foreach (string name in services.Select(service => $"{service}~~sacks~filled").Append("watcher"))
        {
            await events.CreateOrUpdateConsumerAsync(new ConsumerConfig(name) { FilterSubject = Subject });
        }

        Assert.Equal(services.Select(service => $"sacks.filled/{service} 1 0 0"), await BacklogAsync());
    }

    /// <summary>Gives each row as "action/service waiting inProgress deadLetters".</summary>
    private async Task<IEnumerable<string>> BacklogAsync(params string[] arguments)
    {
        JsonNode[] rows = await Rig.JsonAsync(["backlog", .. arguments]);
        return rows.Select(row =>
            $"{row["action"]}/{row["service"]} {row["waiting"]} {row["inProgress"]} {row["deadLetters"]}"
        );
    }
}
