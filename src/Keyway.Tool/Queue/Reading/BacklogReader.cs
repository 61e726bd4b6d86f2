using Keyway.Nats;
using NATS.Client.JetStream.Models;

namespace Keyway.Tool.Queue;

/// <summary>
/// Works out the backlog. The dead letters, the queue and the events each give partial rows, which are then added up.
/// </summary>
internal sealed class BacklogReader(RemoteQueue queue, QueueFilter filter)
{
    public async Task<IReadOnlyList<BacklogRow>> ReadAsync(CancellationToken cancellationToken)
    {
        StreamContents queued = await queue.ReadContentsAsync(StorageKind.Queue, cancellationToken);
        StreamContents events = await queue.ReadContentsAsync(StorageKind.Events, cancellationToken);
        StreamContents dead = await queue.ReadContentsAsync(StorageKind.DeadLetters, cancellationToken);

        List<BacklogRow> parts = [.. QueuedRows(queued)];
        foreach ((string nameTokens, long count) in dead.Counts)
        {
            // Only an event's letters must be read, to learn their services.
            bool mayBeEvent = events.Has(nameTokens) || !queued.Has(nameTokens);
            var row = new BacklogRow(StoredNames.ActionOf(nameTokens)) { DeadLetters = count };
            parts.AddRange(mayBeEvent ? await SplitByServiceAsync(row, nameTokens, cancellationToken) : [row]);
        }

        IEnumerable<string?> services =
        [
            .. filter.Services,
            .. parts.Select(row => row.Service),
            .. ServicesOf(events),
        ];
        parts.AddRange(EventRows(events, [.. services.OfType<string>()]));
        return AddUp(parts.Where(row => filter.Admits(row.Action, row.Service)));
    }

    private async Task<List<BacklogRow>> SplitByServiceAsync(
        BacklogRow row,
        string nameTokens,
        CancellationToken cancellationToken
    )
    {
        if (!filter.AdmitsAction(row.Action))
        {
            return [];
        }

        return await queue
            .ReadLettersAsync(nameTokens, cancellationToken)
            .CountBy(letter => row with { Service = letter.Service })
            .Select(group => group.Key with { DeadLetters = group.Value })
            .ToListAsync(cancellationToken);
    }

    private static IEnumerable<BacklogRow> QueuedRows(StreamContents queued)
    {
        IEnumerable<BacklogRow> served = queued.Consumers.SelectMany(consumers =>
            consumers.Select(consumer => RowOf(consumers.Key, consumer))
        );
        return served.Concat(UnservedRows(queued, queued.Consumers.Contains));
    }

    private static IEnumerable<BacklogRow> EventRows(StreamContents events, HashSet<string> knownServices)
    {
        List<BacklogRow> rows = [];
        HashSet<string> served = [];
        foreach (IGrouping<string, ConsumerInfo> consumers in events.Consumers)
        {
            string nameTokens = consumers.Key;
            foreach (ConsumerInfo consumer in consumers.Where(consumer => IsOfService(consumer, nameTokens)))
            {
                string? service = StoredNames.ServiceOf(consumer.Name, nameTokens)
                    ?? knownServices.FirstOrDefault(known => StoredNames.IsHashOf(consumer.Name, known, nameTokens));
                rows.Add(RowOf(nameTokens, consumer) with { Service = service, IsServiceUnknown = service is null });
                served.Add(nameTokens);
            }
        }

        return rows.Concat(UnservedRows(events, served.Contains));
    }

    // Anyone may put a consumer on the stream of events, for example to watch it.
    private static bool IsOfService(ConsumerInfo consumer, string nameTokens) =>
        StoredNames.IsHashed(consumer) || StoredNames.ServiceOf(consumer.Name, nameTokens) is not null;

    private static IEnumerable<string?> ServicesOf(StreamContents events) =>
        events.Consumers.SelectMany(consumers =>
            consumers.Select(consumer => StoredNames.ServiceOf(consumer.Name, consumers.Key))
        );

    private static IEnumerable<BacklogRow> UnservedRows(StreamContents contents, Func<string, bool> isServed)
    {
        return contents
            .Counts.Where(count => !isServed(count.Key))
            .Select(count => new BacklogRow(StoredNames.ActionOf(count.Key)) { Waiting = count.Value });
    }

    private static BacklogRow RowOf(string nameTokens, ConsumerInfo consumer)
    {
        return new BacklogRow(StoredNames.ActionOf(nameTokens))
        {
            Consumer = consumer.Name,
            Waiting = (long)consumer.NumPending,
            InProgress = consumer.NumAckPending,
        };
    }

    private static List<BacklogRow> AddUp(IEnumerable<BacklogRow> parts)
    {
        // Services whose names are unknown are still different services, so each keeps its row.
        IEnumerable<BacklogRow> rows = parts
            .GroupBy(row => (row.Action, row.Service, row.IsServiceUnknown ? row.Consumer : null))
            .Select(group => group.Aggregate(Add));
        return
        [
            .. rows.OrderBy(row => row.Action, StringComparer.Ordinal)
                .ThenBy(row => row.Service, StringComparer.Ordinal),
        ];
    }

    private static BacklogRow Add(BacklogRow first, BacklogRow second)
    {
        return first with
        {
            Consumer = first.Consumer ?? second.Consumer,
            Waiting = first.Waiting + second.Waiting,
            InProgress = first.InProgress + second.InProgress,
            DeadLetters = first.DeadLetters + second.DeadLetters,
        };
    }
}
