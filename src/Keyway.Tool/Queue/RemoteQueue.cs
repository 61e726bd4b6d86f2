using Keyway.Nats;
using NATS.Client.Core;
using NATS.Client.JetStream;
using NATS.Client.JetStream.Models;

namespace Keyway.Tool.Queue;

/// <summary>
/// The streams of one prefix, as seen without their schema. A missing stream counts as empty, and only a replay can
/// create one.
/// </summary>
internal sealed class RemoteQueue(JetStreamReader reader, Subjects subjects)
{
    // It is null if there is no stream of dead letters.
    private DeadLetterStore? _letters;

    public static async Task<RemoteQueue> FindAsync(
        INatsConnection connection,
        NatsOptions options,
        string? prefix,
        CancellationToken cancellationToken
    )
    {
        var reader = new JetStreamReader(connection, options);
        var subjects = new Subjects(await PrefixFinder.FindAsync(reader, prefix, cancellationToken));
        var queue = new RemoteQueue(reader, subjects);

        string streamName = StoredFormat.StreamName(subjects, StorageKind.DeadLetters);
        INatsJSStream? stream = await reader.FindStreamAsync(streamName, cancellationToken);
        if (stream is not null)
        {
            var storage = new JetStreamStorage(connection, subjects, options);
            queue._letters = new DeadLetterStore(connection, subjects, storage)
            {
                Stream = stream,
                Separator = StoredNames.Separator,
                IsEventAsync = queue.IsEventAsync,
            };
        }

        return queue;
    }

    public IAsyncEnumerable<DeadLetter> ReadLettersAsync(QueueFilter filter, CancellationToken cancellationToken)
    {
        IAsyncEnumerable<DeadLetter> all = _letters?.ReadAsync(cancellationToken)
            ?? AsyncEnumerable.Empty<DeadLetter>();
        return all.Where(letter => filter.Admits(letter.Name, letter.Service));
    }

    public IAsyncEnumerable<DeadLetter> ReadLettersAsync(string nameTokens, CancellationToken cancellationToken)
    {
        string subject = subjects.Stored(StorageKind.DeadLetters, nameTokens);
        return _letters?.ReadAsync(subject, cancellationToken) ?? AsyncEnumerable.Empty<DeadLetter>();
    }

    public async Task<DeadLetter?> GetLetterAsync(long id, CancellationToken cancellationToken) =>
        _letters is null ? null : await _letters.GetAsync(id, cancellationToken);

    public async Task<bool> ReplayAsync(long id, CancellationToken cancellationToken) =>
        _letters is not null && await _letters.ReplayAsync(id, cancellationToken);

    public async Task<bool> DiscardAsync(long id, CancellationToken cancellationToken) =>
        _letters is not null && await _letters.DiscardAsync(id, cancellationToken);

    public async Task<StreamContents> ReadContentsAsync(StorageKind kind, CancellationToken cancellationToken)
    {
        string stream = StoredFormat.StreamName(subjects, kind);
        if (await reader.FindStreamAsync(stream, cancellationToken) is null)
        {
            return StreamContents.Empty;
        }

        var counts = await reader.CountBySubjectAsync(stream, subjects.AllStored(kind), cancellationToken);
        List<ConsumerInfo> consumers = await reader.ListConsumersAsync(stream, cancellationToken);
        return new StreamContents(
            counts.ToDictionary(count => subjects.NameTokensIn(kind, count.Key), count => count.Value),
            consumers
                .Where(consumer => IsSubjectOfAction(kind, consumer.Config.FilterSubject))
                .ToLookup(consumer => subjects.NameTokensIn(kind, consumer.Config.FilterSubject!))
        );
    }

    private bool IsSubjectOfAction(StorageKind kind, string? subject)
    {
        if (subject is null || subject.AsSpan().ContainsAny('*', '>'))
        {
            return false;
        }

        return subject.StartsWith($"{subjects.StorageRoot(kind)}.", StringComparison.Ordinal);
    }

    /// <summary>Tells where a letter that names no service came from.</summary>
    private async ValueTask<bool> IsEventAsync(
        DeadLetter letter,
        string nameTokens,
        CancellationToken cancellationToken
    )
    {
        // A letter that had room for its count of attempts had room for a service too.
        if (letter.Attempts > 0)
        {
            return false;
        }

        bool isEvent = (await ReadContentsAsync(StorageKind.Events, cancellationToken)).Has(nameTokens);
        bool isQueued = (await ReadContentsAsync(StorageKind.Queue, cancellationToken)).Has(nameTokens);
        if (isEvent == isQueued)
        {
            throw new ToolException(
                $"Neither the letter nor the server tells whether {letter.Name} is an event. "
                    + "Start a worker that handles it, or replay the letter with NatsQueue, which has the schema."
            );
        }

        return isEvent;
    }
}
