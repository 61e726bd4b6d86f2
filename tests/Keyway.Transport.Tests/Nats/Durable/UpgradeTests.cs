using NATS.Client.Core;
using NATS.Client.JetStream;

namespace Keyway.Transport.Tests;

/// <summary>Streams and consumers that Keyway 1.0 made go on working, and stay usable for its workers.</summary>
public abstract class UpgradeTests(NatsRelease release) : DurableTests(release)
{
    [Fact]
    public async Task What_waited_in_the_first_releases_streams_is_handled_once()
    {
        await FirstRelease.CreateStreamsAsync(JetStream);
        await FirstRelease.OpenConsumersAsync(JetStream);
        await StoreAsync("post.queue.letters.stamp", "0");
        await StoreAsync("post.queue.letters.stamp", "1");
        await StoreAsync("post.queue.letters.stamp", "2");
        await StoreAsync("post.queued-event.letters.arrived", """{"text":"3"}""");

        // The old worker handled the first message, and left the second one waiting for a retry.
        await (await ClaimAsync()).AckAsync();
        await (await ClaimAsync()).NakAsync(new AckOpts { NakDelay = TimeToGoWrong });
        await AddWorkerAsync();

        Assert.Equal([1, 2, 3], await NextNumbersAsync(3));
        await UntilEmptyAsync();
        await AssertNothingMoreSeenAsync();
    }

    [Fact]
    public async Task An_event_that_the_first_release_handled_does_not_run_again()
    {
        await FirstRelease.CreateStreamsAsync(JetStream);
        await FirstRelease.OpenConsumersAsync(JetStream);
        await StoreAsync("post.queued-event.letters.arrived", """{"text":"old"}""");
        INatsJSConsumer consumer = await JetStream.GetConsumerAsync(EventStream, ArrivedConsumer);
        await (await consumer.NextAsync<string>())!.AckAsync();

        await AddWorkerAsync();
        await Queue.EnqueueAsync(Arrived("new"));

        Assert.Equal("new", await Witness.NextAsync());
        await Task.Delay(TimeToGoWrong);
        await AssertNothingMoreSeenAsync();
    }

    [Fact]
    public async Task A_worker_of_the_first_release_can_start_beside_a_new_one()
    {
        await AddWorkerAsync();

        await FirstRelease.OpenConsumersAsync(JetStream);
        await EnqueueStampsAsync(0, 10);
        await Queue.EnqueueAsync(Arrived("10"));

        Assert.Equal(Enumerable.Range(0, 11), await NextNumbersAsync(11));
        await UntilEmptyAsync();
    }

    private async Task StoreAsync(string subject, string content)
    {
        var headers = new NatsHeaders { ["Keyway-Format"] = "1" };
        (await JetStream.PublishAsync(subject, content, headers: headers)).EnsureSuccess();
    }

    public sealed class OnInstalledServer() : UpgradeTests(NatsRelease.Installed);

    public sealed class OnCurrentServer() : UpgradeTests(NatsRelease.Current);
}
