using Keyway.Nats;
using NATS.Client.Core;
using NATS.Client.JetStream;
using NATS.Client.JetStream.Models;

namespace Keyway.Tool.Queue;

/// <summary>Asks JetStream about its streams and consumers. It creates and changes nothing.</summary>
internal sealed class JetStreamReader(INatsConnection connection, NatsOptions options)
{
    private readonly NatsJSContext _jetStream = new(
        connection,
        new NatsJSOpts(connection.Opts, domain: options.JetStreamDomain, requestTimeout: options.Timeout)
        {
            // Otherwise an interrupted list would pass for a whole one.
            ThrowOnListCancellation = true,
        }
    );

    public ValueTask<List<string>> ListStreamNamesAsync(CancellationToken cancellationToken) =>
        _jetStream.ListStreamNamesAsync(cancellationToken: cancellationToken).ToListAsync(cancellationToken);

    /// <summary>Gives null if there is no such stream.</summary>
    public async Task<INatsJSStream?> FindStreamAsync(string name, CancellationToken cancellationToken)
    {
        try
        {
            return await _jetStream.GetStreamAsync(name, cancellationToken: cancellationToken);
        }
        catch (NatsJSApiException exception) when (JetStreamErrors.IsNotFound(exception))
        {
            return null;
        }
    }

    /// <summary>Counts a stream's messages on each subject that fits a filter. The server answers in pages.</summary>
    public async Task<Dictionary<string, long>> CountBySubjectAsync(
        string stream,
        string filter,
        CancellationToken cancellationToken
    )
    {
        Dictionary<string, long> counts = [];
        while (true)
        {
            int countedBefore = counts.Count;
            var request = new StreamInfoRequest { SubjectsFilter = filter, Offset = countedBefore };
            StreamState page = (await _jetStream.GetStreamAsync(stream, request, cancellationToken)).Info.State;
            foreach ((string subject, long count) in page.Subjects ?? new Dictionary<string, long>())
            {
                counts[subject] = count;
            }

            if (counts.Count == countedBefore || counts.Count >= page.NumSubjects)
            {
                return counts;
            }
        }
    }

    public async Task<List<ConsumerInfo>> ListConsumersAsync(string stream, CancellationToken cancellationToken)
    {
        Dictionary<string, ConsumerInfo> consumers = [];
        await foreach (INatsJSConsumer consumer in _jetStream.ListConsumersAsync(stream, cancellationToken))
        {
            consumers[consumer.Info.Name] = consumer.Info;
        }

        // A cluster leaves a consumer out of that list if its node does not answer, but still lists its name. Asking
        // for the consumer itself gives it or fails, so it is never taken for one that does not exist.
        await foreach (string name in _jetStream.ListConsumerNamesAsync(stream, cancellationToken))
        {
            if (!consumers.ContainsKey(name) && await FindConsumerAsync(stream, name, cancellationToken) is { } found)
            {
                consumers[name] = found;
            }
        }

        return [.. consumers.Values];
    }

    private async Task<ConsumerInfo?> FindConsumerAsync(string stream, string name, CancellationToken cancellationToken)
    {
        try
        {
            return (await _jetStream.GetConsumerAsync(stream, name, cancellationToken)).Info;
        }
        catch (NatsJSApiException exception) when (JetStreamErrors.IsNotFound(exception))
        {
            return null;
        }
    }
}
