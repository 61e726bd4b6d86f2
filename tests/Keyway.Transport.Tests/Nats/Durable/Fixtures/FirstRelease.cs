using NATS.Client.JetStream;
using NATS.Client.JetStream.Models;

namespace Keyway.Transport.Tests;

/// <summary>
/// Makes streams and consumers of the <see cref="Post"/> schema with the requests that Keyway 1.0 sends.
/// </summary>
internal static class FirstRelease
{
    public static async Task CreateStreamsAsync(NatsJSContext jetStream)
    {
        await jetStream.CreateStreamAsync(
            new StreamConfig("post~queue", ["post.queue.>"]) { Retention = StreamConfigRetention.Workqueue }
        );
        await jetStream.CreateStreamAsync(
            new StreamConfig("post~queued-event", ["post.queued-event.>"]) { MaxAge = TimeSpan.FromDays(7) }
        );
        await jetStream.CreateStreamAsync(new StreamConfig("post~dead", ["post.dead.>"]));
    }

    /// <summary>What a worker of the service "audit" does at each start.</summary>
    public static async Task OpenConsumersAsync(NatsJSContext jetStream)
    {
        await OpenAsync("post~queue", "letters~stamp", "post.queue.letters.stamp");
        await OpenAsync("post~queued-event", "audit~~letters~arrived", "post.queued-event.letters.arrived");

        async Task OpenAsync(string stream, string name, string subject)
        {
            var config = new ConsumerConfig(name)
            {
                FilterSubject = subject,
                AckWait = TimeSpan.FromSeconds(30),
                MaxDeliver = -1,
                MaxAckPending = -1,
            };
            await jetStream.CreateOrUpdateConsumerAsync(stream, config);
        }
    }
}
