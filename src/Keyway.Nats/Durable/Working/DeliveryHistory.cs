using System.Diagnostics;
using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;
using NATS.Client.Core;
using NATS.Client.JetStream.Models;

namespace Keyway.Nats;

/// <summary>
/// Keeps a <see cref="DeliveryRecord"/> for each message that needs more than one delivery, in a stream that all workers
/// share. The server counts only deliveries, so it cannot tell a message's own failure from a restart or a crash.
/// </summary>
/// <remarks>A message that succeeds at its first delivery costs nothing here.</remarks>
internal sealed class DeliveryHistory(WorkerContext worker, JetStreamStorage storage)
{
    private const string ProbeToken = "probe";
    private const long NotSilent = 0;

    private static readonly TimeSpan PauseBetweenAttempts = TimeSpan.FromMilliseconds(250);

    private bool _isUsable = true;

    // The timestamp of the first read that has gone unanswered since the history last answered.
    private long _silentSince = NotSilent;

    private string Stream => storage.NameOf(StorageKind.History);

    /// <summary>Makes the stream and tries to write to it. If the server refuses, the worker goes on without it.</summary>
    public async ValueTask OpenAsync(CancellationToken token)
    {
        try
        {
            await storage.PrepareAsync(StorageKind.History, token).ConfigureAwait(false);
            var probe = new MessageToStore(StorageKind.History, ProbeToken, Content: default);
            string subject = worker.Subjects.Stored(StorageKind.History, ProbeToken);
            await PermissionWatch
                .SendAsync(worker.Connection, subject, watched => storage.StoreAsync(probe, watched), token)
                .ConfigureAwait(false);
        }
        catch (NatsException exception)
        {
            // A stream whose node is down may come back, but a refusal lasts.
            _isUsable = JetStreamErrors.IsUnanswered(exception);
            worker.Logger.HistoryUnusable(JetStreamErrors.Explain(exception, storage.Api, Stream));
        }
        catch (KeywayException exception)
        {
            worker.Logger.HistoryUnusable(exception.Message);
        }
    }

    /// <summary>Gives the message's record. If the history is out of reach, the record is a guess.</summary>
    public ValueTask<DeliveryRecord> ReadAsync(DurableDelivery delivery)
    {
        if (delivery.Number == 1 && !delivery.MayReturnWhenDone)
        {
            return new(DeliveryRecord.Clean);
        }

        return _isUsable ? FindAsync(delivery) : new(DeliveryRecord.GuessFor(delivery));
    }

    /// <summary>Replaces the message's record, if the history takes it.</summary>
    public async ValueTask<HistoryWrite> TryWriteAsync(DurableDelivery delivery, DeliveryRecord record)
    {
        // A guess must not replace a true record that could not be read just now.
        if (!_isUsable || record.IsGuess)
        {
            return HistoryWrite.Refused;
        }

        try
        {
            byte[] json = JsonSerializer.SerializeToUtf8Bytes(record, DeliveryRecordJson.Default.DeliveryRecord);
            using var deadline = new CancellationTokenSource(JetStreamApi.RequestTimeout);
            var entry = new MessageToStore(StorageKind.History, KeyOf(delivery), json);
            await storage.StoreAsync(entry, deadline.Token).ConfigureAwait(false);
            return HistoryWrite.Stored;
        }
        catch (Exception exception) when (exception is KeywayException or OperationCanceledException)
        {
            worker.Logger.HistoryUnusable($"The stream {Stream} has not stored a record. {exception.Message}");
            return exception is RefusedException ? HistoryWrite.Refused : HistoryWrite.Unanswered;
        }
    }

    /// <summary>Removes the record of a message that is done with. A record that stays behind expires in time.</summary>
    public async ValueTask ForgetAsync(DurableDelivery delivery)
    {
        if (delivery.Number == 1 || !_isUsable)
        {
            return;
        }

        var request = new JsonObject { ["filter"] = SubjectOf(delivery) };
        Task purge = storage.Api.RequestAsync($"STREAM.PURGE.{Stream}", request, worker.Work.Aborted).AsTask();
        await purge.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    private async ValueTask<DeliveryRecord> FindAsync(DurableDelivery delivery)
    {
        try
        {
            StoredMessage? stored = await AskUntilAnsweredAsync(SubjectOf(delivery)).ConfigureAwait(false);
            if (stored is null)
            {
                return DeliveryRecord.Clean;
            }

            return JsonSerializer.Deserialize(stored.Data.Span, DeliveryRecordJson.Default.DeliveryRecord)
                ?? DeliveryRecord.Clean;
        }
        catch (JsonException)
        {
            // Something else has written there. The message's next record replaces it.
            return DeliveryRecord.Clean;
        }
        catch (NatsException exception)
        {
            worker.Logger.HistoryUnusable(JetStreamErrors.Explain(exception, storage.Api, Stream));
            return DeliveryRecord.GuessFor(delivery);
        }
    }

    /// <summary>
    /// A guess can bury a message, so this waits out an election. It waits only until the history has been silent for
    /// the worker's timeout, so that a node that stays down does not hold up every later message too.
    /// </summary>
    private async ValueTask<StoredMessage?> AskUntilAnsweredAsync(string subject)
    {
        var request = new StreamMsgGetRequest { LastBySubj = subject };
        while (true)
        {
            long askedAt = Stopwatch.GetTimestamp();
            try
            {
                StoredMessage? stored = await storage
                    .Api.FindMessageAsync(Stream, request, CancellationToken.None)
                    .ConfigureAwait(false);
                Volatile.Write(ref _silentSince, NotSilent);
                return stored;
            }
            catch (NatsException exception) when (JetStreamErrors.IsUnanswered(exception))
            {
                long earlier = Interlocked.CompareExchange(ref _silentSince, askedAt, NotSilent);
                if (earlier == NotSilent)
                {
                    worker.Logger.HistoryUnusable(JetStreamErrors.Explain(exception, storage.Api, Stream));
                }
                else if (Stopwatch.GetElapsedTime(earlier) > worker.Options.Timeout)
                {
                    throw;
                }
            }

            await Task.Delay(PauseBetweenAttempts, worker.Work.Stopping).ConfigureAwait(false);
        }
    }

    private string SubjectOf(DurableDelivery delivery) => worker.Subjects.Stored(StorageKind.History, KeyOf(delivery));

    // The time is part of the key, because a stream that was deleted or restored uses its sequence numbers again.
    private static string KeyOf(DurableDelivery delivery)
    {
        ulong sequence = delivery.Origin.Sequence.Stream;
        long storedAt = delivery.Origin.Timestamp.ToUnixTimeMilliseconds();
        return string.Create(CultureInfo.InvariantCulture, $"{delivery.Consumer.Name}.{sequence}.{storedAt}");
    }
}
