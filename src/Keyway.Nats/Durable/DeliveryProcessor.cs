using System.Diagnostics;
using NATS.Client.JetStream;

namespace Keyway.Nats;

/// <summary>
/// Processes the durable messages that a worker has fetched. It runs a message's handler, and then settles the message:
/// it acknowledges it, asks for a retry or makes it a dead letter, as the <see cref="SettlementRules"/> say. If
/// anything here fails, the message is not acknowledged, so the server delivers it again.
/// </summary>
/// <param name="worker">What the worker's parts share.</param>
/// <param name="storage">Where dead letters go.</param>
/// <param name="handlerSlots">
/// Limits how many handlers run at once. A message holds a slot while its handler runs.
/// </param>
internal sealed class DeliveryProcessor(WorkerContext worker, JetStreamStorage storage, SemaphoreSlim handlerSlots)
{
    private readonly SettlementRules _rules = new(worker);
    private readonly GatedCallRunner _runner = new(worker.Gate, worker.Options.Json);
    private readonly DeadLetterWriter _deadLetters = new(storage, worker.Service);

    /// <summary>Handles and settles one delivery. A failure is logged, and not thrown.</summary>
    public async ValueTask ProcessAsync(DurableDelivery delivery)
    {
        try
        {
            Settlement settlement;
            Timer claimRenewal = StartRenewingClaim(delivery.Message);
            await using (claimRenewal.ConfigureAwait(false))
            {
                settlement = await HandleAsync(delivery).ConfigureAwait(false);
            }

            await SettleAsync(delivery, settlement).ConfigureAwait(false);
        }
        catch (Exception exception) when (exception is not OutOfMemoryException)
        {
            worker.Logger.NotSettled(exception, delivery.Action.Name);
        }

        delivery.Message.Data?.Dispose();
    }

    /// <summary>
    /// Keeps telling the server that the message is in progress. Each such report renews this worker's claim on the
    /// message. If the claim ran out, the server would deliver the message again, perhaps to another worker.
    /// </summary>
    private Timer StartRenewingClaim(INatsJSMsg<PooledBuffer> message)
    {
        // Renewing at a third of the timeout keeps the claim even if one renewal is lost.
        TimeSpan interval = worker.Options.ClaimTimeout / 3;
        return new Timer(_ => _ = RenewClaimAsync(message), state: null, dueTime: interval, period: interval);
    }

    private async Task RenewClaimAsync(INatsJSMsg<PooledBuffer> message)
    {
        if (worker.Connection.IsOpen())
        {
            await message.AckProgressAsync().AsTask().ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    private async ValueTask<Settlement> HandleAsync(DurableDelivery delivery)
    {
        if (_rules.BeforeHandler(delivery) is { } settlement)
        {
            return settlement;
        }

        bool hasSlot = await TryTakeSlotAsync().ConfigureAwait(false);

        // The worker is stopping. The message is treated like a cancelled call, so that another worker gets it.
        if (!hasSlot)
        {
            return _rules.AfterHandler(delivery, WireError.Cancelled);
        }

        INatsJSMsg<PooledBuffer> message = delivery.Message;
        CallOutcome outcome = await _runner
            .RunAsync(delivery.Served, message.Data, message.Headers, output: null, worker.Work.Aborted)
            .ConfigureAwait(false);
        handlerSlots.Release();
        return _rules.AfterHandler(delivery, outcome.Error);
    }

    /// <summary>Waits for a free slot. Gives false if the worker begins to stop first.</summary>
    private async ValueTask<bool> TryTakeSlotAsync()
    {
        // Even a worker that is stopping runs a message if a slot is free right now.
        if (handlerSlots.Wait(0))
        {
            return true;
        }

        try
        {
            await handlerSlots.WaitAsync(worker.Work.Stopping).ConfigureAwait(false);
            return true;
        }
        catch (OperationCanceledException)
        {
            return false;
        }
    }

    private ValueTask SettleAsync(DurableDelivery delivery, Settlement settlement) =>
        settlement switch
        {
            Settlement.Acknowledge => delivery.Message.AckAsync(),
            Settlement.RetryAfter retry => delivery.Message.NakAsync(new AckOpts { NakDelay = retry.Delay }),
            Settlement.MoveToDeadLetters move => MoveToDeadLettersAsync(delivery, move.Reason),
            _ => throw new UnreachableException(),
        };

    private async ValueTask MoveToDeadLettersAsync(DurableDelivery delivery, string reason)
    {
        // The copy comes before the acknowledgement, so that a crash between the two loses no message.
        await _deadLetters.WriteAsync(delivery, reason, worker.Work.Aborted).ConfigureAwait(false);
        await delivery.Message.AckAsync().ConfigureAwait(false);
        worker.Logger.Buried(delivery.Action.Name, delivery.Attempts);
    }
}
