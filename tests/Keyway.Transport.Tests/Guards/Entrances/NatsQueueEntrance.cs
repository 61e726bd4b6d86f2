using NATS.Client.Core;
using NATS.Client.JetStream;
using NATS.Client.JetStream.Models;

namespace Keyway.Transport.Tests.Guards;

/// <summary>
/// A durable message. The sender gets no answer, so a call has ended when a handler has run or there is a dead letter.
/// </summary>
internal sealed class NatsQueueEntrance(bool appliesPolicies) : NatsEntrance(appliesPolicies)
{
    private readonly HashSet<string?> _consumedSubjects = [];

    protected override NatsWorkerOptions Options { get; } =
        new()
        {
            Prefix = Prefix,
            Durable = true,
            RetryDelays = [],
        };

    private NatsJSContext JetStream => field ??= new NatsJSContext(Cluster.Client);

    public override async Task OpenAsync<TSchema>(ServerSetUp setUp)
    {
        await base.OpenAsync<TSchema>(setUp);
        await foreach (string stream in JetStream.ListStreamNamesAsync())
        {
            await foreach (INatsJSConsumer consumer in JetStream.ListConsumersAsync(stream))
            {
                _consumedSubjects.Add(consumer.Info.Config.FilterSubject);
            }
        }
    }

    protected override async Task<string> SendAsync(RawCall call, Visitor visitor)
    {
        string purpose = call.IsEvent ? "queued-event" : "queue";
        string subject = $"{Prefix}.{purpose}.{call.Name}";

        // A worker makes all its consumers while it starts. A message that has none can only wait in its stream.
        if (!_consumedSubjects.Contains(subject))
        {
            return "No worker consumes the subject.";
        }

        await using INatsSub<byte[]> deadLetters = await Cluster.Client.SubscribeCoreAsync<byte[]>($"{Prefix}.dead.>");
        Task<bool> hasDeadLetter = deadLetters.Msgs.WaitToReadAsync().AsTask();
        PubAckResponse stored = await JetStream.PublishAsync(subject, call.ContentBytes, headers: HeadersOf(visitor));
        stored.EnsureSuccess();

        await Task.WhenAny(Visits.First, hasDeadLetter);
        if (!deadLetters.Msgs.TryRead(out NatsMsg<byte[]> letter))
        {
            return "";
        }

        return Uri.UnescapeDataString(letter.Headers!["Keyway-Reason"].ToString());
    }
}
