using System.Globalization;
using NATS.Client.JetStream;
using NATS.Client.JetStream.Models;

namespace Keyway.Nats;

/// <summary>Copies a message that a worker has given up into the stream of dead letters.</summary>
/// <param name="storage">The schema's streams.</param>
/// <param name="service">The worker's service, escaped as a token of a subject.</param>
internal sealed class DeadLetterWriter(JetStreamStorage storage, string service)
{
    /// <summary>Returns once the server has stored the copy.</summary>
    public async ValueTask WriteAsync(
        DurableDelivery delivery,
        string reason,
        int attempts,
        CancellationToken cancellationToken
    )
    {
        ReadOnlyMemory<byte> content = await ContentOfAsync(delivery, cancellationToken).ConfigureAwait(false);
        string? failedService = delivery.Action.IsEvent ? service : null;
        IReadOnlyDictionary<string, string> senderHeaders = StoredHeaderRules.ToKeep(delivery.Message.Headers);

        var bareCopy = new MessageToStore(StorageKind.DeadLetters, Subjects.NameTokens(delivery.Action), content);
        MessageToStore copyWithoutReason = bareCopy with
        {
            Headers = SenderHeaders.WithAll(headers: null, senderHeaders),
        };
        MessageToStore fullCopy = bareCopy with
        {
            Headers = DeadLetterHeaders.Create(reason, attempts, failedService).WithAll(senderHeaders),
            DeduplicationId = IdOfCopy(delivery.Origin),
        };

        // A client that is not Keyway's may have enqueued a message so large that no more headers fit. So the copies
        // are tried from fullest to barest: with all headers, with only the sender's headers, and with no headers.
        bool isStored = await StoreIfItFitsAsync(fullCopy, cancellationToken).ConfigureAwait(false);
        if (!isStored)
        {
            isStored = await StoreIfItFitsAsync(copyWithoutReason, cancellationToken).ConfigureAwait(false);
        }

        if (!isStored)
        {
            await storage.StoreAsync(bareCopy, cancellationToken).ConfigureAwait(false);
        }
    }

    private async ValueTask<bool> StoreIfItFitsAsync(MessageToStore copy, CancellationToken cancellationToken)
    {
        try
        {
            await storage.StoreAsync(copy, cancellationToken).ConfigureAwait(false);
            return true;
        }
        catch (RefusedException refused) when (refused.Reason == RefusalReason.TooLarge)
        {
            return false;
        }
    }

    /// <summary>
    /// Makes the id by which JetStream recognizes a duplicate copy. The id is the same for every delivery of a message.
    /// So if a worker crashes after it has written the copy, the next worker's copy is dropped as a duplicate.
    /// </summary>
    private static string IdOfCopy(NatsJSMsgMetadata origin)
    {
        ulong sequence = origin.Sequence.Stream;
        long storedAt = origin.Timestamp.UtcTicks;
        return string.Create(CultureInfo.InvariantCulture, $"{origin.Consumer} {sequence} {storedAt}");
    }

    private async ValueTask<ReadOnlyMemory<byte>> ContentOfAsync(
        DurableDelivery delivery,
        CancellationToken cancellationToken
    )
    {
        if (!delivery.HasUnreadableHeaders)
        {
            return delivery.Message.Data?.Memory ?? default;
        }

        // The NATS client has dropped the payload along with the headers, but the stream still has it.
        var request = new StreamMsgGetRequest { Seq = delivery.Origin.Sequence.Stream };
        StoredMessage? original = await storage
            .Api.FindMessageAsync(delivery.Origin.Stream, request, cancellationToken)
            .ConfigureAwait(false);
        return original?.Data ?? default;
    }
}
