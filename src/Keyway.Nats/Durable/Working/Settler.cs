using System.Diagnostics;

namespace Keyway.Nats;

/// <summary>
/// Carries out a <see cref="Settlement"/>. It always stores what must be kept before it answers the server, so that a
/// crash in between loses nothing.
/// </summary>
internal sealed class Settler(QueueContext queues, DeliveryHistory history, SettlementRules rules)
{
    // Without a delay, the server would give the message straight back to the worker that is stopping.
    private static readonly TimeSpan HandOverDelay = TimeSpan.FromSeconds(1);

    private readonly DeadLetterWriter _deadLetters = new(queues.Storage, queues.Worker.Service);

    private WorkerContext Worker => queues.Worker;

    public ValueTask SettleAsync(DurableDelivery delivery, Claim claim, Settlement settlement) =>
        settlement switch
        {
            Settlement.Acknowledge => FinishAsync(delivery, claim),
            Settlement.Postpone postpone => claim.GiveBackAsync(postpone.Delay),
            Settlement.HandOver handOver => GiveBackAsync(delivery, claim, handOver.Record, HandOverDelay),
            Settlement.Retry retry => RetryAsync(delivery, claim, retry),
            Settlement.Bury bury => BuryAsync(delivery, claim, bury),
            _ => throw new UnreachableException(),
        };

    private async ValueTask FinishAsync(DurableDelivery delivery, Claim claim)
    {
        if (delivery.MayReturnWhenDone)
        {
            await history.TryWriteAsync(delivery, new DeliveryRecord { IsDone = true }).ConfigureAwait(false);
            await claim.AcknowledgeAsync().ConfigureAwait(false);
            return;
        }

        await claim.AcknowledgeAsync().ConfigureAwait(false);
        await history.ForgetAsync(delivery).ConfigureAwait(false);
    }

    private async ValueTask GiveBackAsync(DurableDelivery delivery, Claim claim, DeliveryRecord record, TimeSpan delay)
    {
        await history.TryWriteAsync(delivery, record).ConfigureAwait(false);
        await claim.GiveBackAsync(delay).ConfigureAwait(false);
    }

    private async ValueTask RetryAsync(DurableDelivery delivery, Claim claim, Settlement.Retry retry)
    {
        HistoryWrite write = await history.TryWriteAsync(delivery, retry.Record).ConfigureAwait(false);

        // If failures cannot be counted, deliveries are counted instead. Otherwise the retries would never end.
        // A record that an outage has swallowed only gives the message one more attempt.
        if (write == HistoryWrite.Refused && delivery.Number >= rules.AllowedAttempts)
        {
            var bury = new Settlement.Bury(retry.Record with { Failures = delivery.Number }, retry.Reason);
            await BuryAsync(delivery, claim, bury).ConfigureAwait(false);
            return;
        }

        QueueMeasurement.CountRetry(delivery, Worker);
        await claim.GiveBackAsync(retry.Delay).ConfigureAwait(false);
    }

    private async ValueTask BuryAsync(DurableDelivery delivery, Claim claim, Settlement.Bury bury)
    {
        int attempts = bury.Record.Failures + bury.Record.Crashes;
        try
        {
            await _deadLetters.WriteAsync(delivery, bury.Reason, attempts, Worker.Work.Aborted).ConfigureAwait(false);
        }
        catch (Exception exception)
            when (exception is KeywayException or InvalidOperationException or OperationCanceledException)
        {
            // The message stays in its queue until the stream of dead letters takes it.
            Worker.Logger.NotBuried(delivery.Action.Name, exception.Message);
            await GiveBackAsync(delivery, claim, bury.Record, Worker.Options.ClaimTimeout).ConfigureAwait(false);
            return;
        }

        QueueMeasurement.CountDeadLetter(delivery, Worker);
        Worker.Logger.Buried(delivery.Action.Name, attempts);
        await FinishAsync(delivery, claim).ConfigureAwait(false);
    }
}
