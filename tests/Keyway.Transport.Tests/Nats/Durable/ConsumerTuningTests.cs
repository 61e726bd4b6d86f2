using System.Text.Json.Nodes;
using Microsoft.Extensions.Hosting;
using NATS.Client.JetStream.Models;

namespace Keyway.Transport.Tests;

/// <summary>What an operator sets on a consumer stays, and the limits of the server are respected.</summary>
public abstract class ConsumerTuningTests(NatsRelease release) : DurableTests(release)
{
    private const string ConsumersExpire = """{ "consumer_limits": { "inactive_threshold": 1000000000 } }""";

    [Theory]
    [InlineData("max_ack_pending", 7)]
    [InlineData("ack_wait", 77_000_000_000)]
    [InlineData("max_batch", 7)]
    [InlineData("max_expires", 500_000_000)]
    public async Task A_consumers_setting_survives_a_restart_and_messages_are_handled(string name, long value)
    {
        await StopAtOnceAsync(await AddWorkerAsync());
        await Admin.ChangeConsumerAsync(QueueStream, StampConsumer, $$"""{ "{{name}}": {{value}} }""");
        await AddWorkerAsync();

        JsonNode settings = await Admin.SettingsAsync(QueueStream, StampConsumer);
        Assert.Equal(value, (long?)settings[name]);
        await EnqueueStampsAsync(0, 20);
        Assert.Equal(Enumerable.Range(0, 20), await NextNumbersAsync(20));
    }

    [Fact]
    public async Task A_changed_claim_timeout_is_applied_and_the_operators_other_settings_stay()
    {
        await StopAtOnceAsync(await AddWorkerAsync());
        await Admin.ChangeConsumerAsync(QueueStream, StampConsumer, """{ "max_ack_pending": 7 }""");

        await AddWorkerAsync(new NatsWorkerOptions { Durable = true, ClaimTimeout = Never });

        ConsumerConfig config = (await ConsumerAsync()).Config;
        Assert.Equal((Never, 7), (config.AckWait, config.MaxAckPending));
    }

    [Fact]
    public async Task A_long_handler_keeps_its_claim_under_an_operators_shorter_wait()
    {
        var options = new NatsWorkerOptions { Durable = true, ClaimTimeout = Never };
        await StopAtOnceAsync(await AddWorkerAsync(options));
        await Admin.ChangeConsumerAsync(QueueStream, StampConsumer, """{ "ack_wait": 3000000000 }""");
        await AddStamperAsync((_, cancellation) => Witness.WaitUntilCancelledAsync(cancellation), options);

        await Queue.EnqueueAsync(Stamp(1));
        await Witness.NextAsync();
        await Task.Delay(TimeSpan.FromSeconds(4));

        ConsumerInfo consumer = await ConsumerAsync();
        Assert.Equal((TimeSpan.FromSeconds(3), 1ul), (consumer.Config.AckWait, consumer.Delivered.ConsumerSeq));
    }

    [Theory]
    [InlineData("max_request_batch: 100")]
    [InlineData("max_request_batch: 1")]
    [InlineData("max_ack_pending: 10")]
    public async Task Messages_are_handled_within_the_servers_limits(string limit)
    {
        await Cluster.Server.ReconfigureAsync($$"""jetstream { limits { {{limit}} } }""");
        await EnqueueStampsAsync(0, 150);

        await AddWorkerAsync();

        Assert.Equal(Enumerable.Range(0, 150), await NextNumbersAsync(150));
    }

    [Fact]
    public async Task Consumers_that_are_at_their_max_ack_pending_do_not_hold_up_another_action()
    {
        const int Letters = 40;
        int sent = 0;
        await StopAtOnceAsync(await AddWorkerAsync());
        await Admin.ChangeConsumerAsync(QueueStream, StampConsumer, """{ "max_ack_pending": 1 }""");
        await Admin.ChangeConsumerAsync(EventStream, ArrivedConsumer, """{ "max_ack_pending": 1 }""");
        for (int number = 0; number < 2; number++)
        {
            await Task.WhenAll(Queue.EnqueueAsync(Stamp(number)).Soon(), Queue.EnqueueAsync(Arrived("a")).Soon());
        }

        // The first message of each waits for its retry, so the server keeps the second back.
        var options = new NatsWorkerOptions
        {
            Durable = true,
            Service = "audit",
            MaxConcurrentCalls = 1,
            RetryDelays = [Never],
        };
        await Cluster.AddWorkerAsync(AddHandlers, options);
        await Cluster.UntilAsync(async () => await StoredAsync("post~history") == 3);
        for (int letter = 0; letter < Letters; letter++)
        {
            await Queue.EnqueueAsync(new PostMessage.Letters.Send(new Letter("a")));
        }

        await Cluster.UntilAsync(() => sent == Letters);

        void AddHandlers(DispatcherBuilder<Post> post)
        {
            post.Handle(Post.Letters.Stamp, (_, _, _) => throw new InvalidOperationException());
            post.Handle(Post.Letters.Arrived, (_, _, _) => throw new InvalidOperationException());
            post.Handle(Post.Letters.Send, (_, _, _) => ValueTask.FromResult($"{Interlocked.Increment(ref sent)}"));
        }
    }

    public sealed class OnInstalledServer() : ConsumerTuningTests(NatsRelease.Installed);

    public sealed class OnCurrentServer() : ConsumerTuningTests(NatsRelease.Current)
    {
        [Fact]
        public async Task Each_event_runs_once_although_its_consumer_has_expired()
        {
            await Admin.CreateStreamAsync(EventStream, ConsumersExpire);
            foreach (string text in (string[])["first", "second", "third"])
            {
                await Queue.EnqueueAsync(Arrived(text));
                IHost worker = await AddWorkerAsync();
                Assert.Equal(text, await Witness.NextAsync());
                await worker.StopAsync().Soon();
                await AssertNothingMoreSeenAsync();
                await UntilConsumerHasExpiredAsync();
            }
        }

        [Fact]
        public async Task An_event_that_waited_for_a_retry_when_its_consumer_expired_is_not_lost()
        {
            await Admin.CreateStreamAsync(EventStream, ConsumersExpire);
            var options = new NatsWorkerOptions
            {
                Durable = true,
                Service = "audit",
                RetryDelays = [TimeSpan.FromSeconds(4)],

                // A consumer does not expire while one of its claims could still be running.
                ClaimTimeout = TimeSpan.FromSeconds(1),
            };
            IHost failing = await Cluster.AddWorkerAsync(post => post.Handle(Post.Letters.Arrived, FailAsync), options);
            await Queue.EnqueueAsync(Arrived("failed"));
            await Witness.NextAsync();
            await failing.StopAsync().Soon();
            await UntilConsumerHasExpiredAsync();

            await AddWorkerAsync();

            Assert.Equal("failed", await Witness.NextAsync());

            ValueTask FailAsync(Letter letter, IServiceProvider services, CancellationToken cancellation)
            {
                Witness.Saw("failing");
                throw new InvalidOperationException();
            }
        }

        private Task UntilConsumerHasExpiredAsync() =>
            Cluster.UntilAsync(async () => !await JetStream.ListConsumerNamesAsync(EventStream).AnyAsync());
    }
}
