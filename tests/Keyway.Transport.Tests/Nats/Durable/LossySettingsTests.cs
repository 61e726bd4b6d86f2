using System.Text.Json.Nodes;
using Microsoft.Extensions.Diagnostics.HealthChecks;
using Microsoft.Extensions.Hosting;

namespace Keyway.Transport.Tests;

/// <summary>Settings that could lose a confirmed message are refused, with their name and the remedy.</summary>
public abstract class LossySettingsTests(NatsRelease release) : DurableTests(release)
{
    private const string Remedy = nameof(NatsOptions.AllowMessageLoss);
    private const string MaxAgeOfAnHour = """{ "max_age": 3600000000000 }""";
    private const string MaxAgeOfAMonth = """{ "max_age": 2592000000000000 }""";

    private static readonly NatsWorkerOptions Careless = new()
    {
        Durable = true,
        Service = "audit",
        AllowMessageLoss = true,
    };

    [Theory]
    [InlineData(QueueStream, "retention", """{ "retention": "interest" }""")]
    [InlineData(QueueStream, "storage", """{ "storage": "memory" }""")]
    [InlineData(QueueStream, "max_age", MaxAgeOfAMonth)]
    [InlineData(EventStream, "retention", """{ "retention": "interest" }""")]
    [InlineData(EventStream, "retention", """{ "retention": "workqueue" }""")]
    [InlineData(EventStream, "storage", """{ "storage": "memory" }""")]
    [InlineData(EventStream, "max_age", MaxAgeOfAnHour)]
    public async Task A_lossy_stream_is_refused_by_enqueuers_and_workers(string stream, string name, string settings)
    {
        await Admin.CreateStreamAsync(stream, settings);

        await AssertRefusedAsync(() => Queue.EnqueueAsync(MessageFor(stream)).Soon(), stream, name, Remedy);
        await AssertRefusedAsync(() => Queue.EnqueueAsync(MessageFor(stream)).Soon(), stream, name, Remedy);
        await AssertRefusedAsync(() => AddWorkerAsync(), stream, name, Remedy);
        Assert.Equal(0, (long)(await JetStream.GetStreamAsync(stream)).Info.State.LastSeq);
    }

    [Theory]
    [InlineData("retention", """{ "retention": "interest" }""")]
    [InlineData("storage", """{ "storage": "memory" }""")]
    [InlineData("max_age", MaxAgeOfAMonth)]
    public async Task A_lossy_stream_of_dead_letters_is_refused_by_workers(string name, string settings)
    {
        await Admin.CreateStreamAsync(DeadStream, settings);

        await AssertRefusedAsync(() => AddWorkerAsync(), DeadStream, name, Remedy);
    }

    [Fact]
    public async Task A_stream_that_confirms_nothing_is_refused()
    {
        await Admin.CreateStreamAsync(QueueStream, """{ "no_ack": true }""");

        await AssertRefusedAsync(() => Queue.EnqueueAsync(Stamp(1)).Soon(), QueueStream, "no_ack");
    }

    [Theory]
    [InlineData("max_deliver", """{ "max_deliver": 3 }""")]
    [InlineData("ack_policy", """{ "ack_policy": "all" }""")]
    [InlineData("headers_only", """{ "headers_only": true }""")]
    public async Task A_lossy_consumer_is_refused(string name, string settings)
    {
        var usual = new JsonObject
        {
            ["durable_name"] = ArrivedConsumer,
            ["filter_subject"] = "post.queued-event.letters.arrived",
            ["ack_policy"] = "explicit",
        };
        await Admin.CreateStreamAsync(EventStream, "{}");
        await Admin.CreateConsumerAsync(EventStream, ArrivedConsumer, Admin.Merge(usual, settings));

        await AssertRefusedAsync(() => AddWorkerAsync(), EventStream, name, Remedy);
    }

    [Theory]
    [InlineData(QueueStream, """{ "retention": "limits" }""")]
    [InlineData(EventStream, MaxAgeOfAMonth)]
    [InlineData(EventStream, """{ "max_age": 0 }""")]
    public async Task A_setting_that_only_keeps_messages_longer_is_accepted(string stream, string settings)
    {
        await Admin.CreateStreamAsync(stream, settings);

        await Queue.EnqueueAsync(MessageFor(stream));
        await AddWorkerAsync();

        Assert.Equal("1", await Witness.NextAsync());
    }

    [Theory]
    [InlineData("""{ "storage": "memory" }""")]
    [InlineData(MaxAgeOfAnHour)]
    public async Task A_lossy_stream_is_used_if_the_options_allow_it(string settings)
    {
        await Admin.CreateStreamAsync(QueueStream, settings);

        await new NatsQueue<Post>(Cluster.Client, Careless).EnqueueAsync(Stamp(1));
        await AddWorkerAsync(Careless);

        Assert.Equal("1", await Witness.NextAsync());
    }

    [Fact]
    public async Task A_running_enqueuer_notices_a_lossy_setting_and_its_removal()
    {
        // An enqueuer trusts its last look at the settings for a second.
        TimeSpan untilTheNextLook = TimeSpan.FromSeconds(1.2);
        await Queue.EnqueueAsync(Stamp(1));

        await Admin.ChangeStreamAsync(QueueStream, MaxAgeOfAnHour);
        await Task.Delay(untilTheNextLook);
        await AssertRefusedAsync(() => Queue.EnqueueAsync(Stamp(2)).Soon(), QueueStream, "max_age", Remedy);

        await Admin.ChangeStreamAsync(QueueStream, """{ "max_age": 0 }""");
        await Task.Delay(untilTheNextLook);
        await Queue.EnqueueAsync(Stamp(3));
        Assert.Equal(2, await StoredAsync(QueueStream));
    }

    [Fact]
    public async Task A_running_worker_is_unhealthy_while_a_stream_is_lossy()
    {
        IHost worker = await AddWorkerAsync();

        await Admin.ChangeStreamAsync(QueueStream, MaxAgeOfAnHour);
        await Cluster.UntilAsync(async () => (await HealthAsync(worker)).Status != HealthStatus.Healthy);
        AssertMentions((await HealthAsync(worker)).Description, QueueStream, "max_age", Remedy);

        await Admin.ChangeStreamAsync(QueueStream, """{ "max_age": 0 }""");
        await Cluster.UntilAsync(async () => (await HealthAsync(worker)).Status == HealthStatus.Healthy);
    }

    private static Message<Post> MessageFor(string stream) => stream == EventStream ? Arrived("1") : Stamp(1);

    private static async Task AssertRefusedAsync(Func<Task> attempt, params string[] words)
    {
        var refusal = await Assert.ThrowsAsync<InvalidOperationException>(attempt);
        AssertMentions(refusal.Message, words);
    }

    public sealed class OnInstalledServer() : LossySettingsTests(NatsRelease.Installed);

    public sealed class OnCurrentServer() : LossySettingsTests(NatsRelease.Current)
    {
        [Theory]
        [InlineData("subject_transform", """{ "subject_transform": { "src": "post.queue.>", "dest": "other.>" } }""")]
        [InlineData("persist_mode", """{ "persist_mode": "async" }""")]
        public Task A_lossy_setting_that_only_later_servers_have_is_refused(string name, string settings) =>
            A_lossy_stream_is_refused_by_enqueuers_and_workers(QueueStream, name, settings);
    }
}
