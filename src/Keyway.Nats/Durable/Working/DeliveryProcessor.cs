namespace Keyway.Nats;

/// <summary>
/// Processes the durable messages that a worker has fetched. It reads a message's history, runs the handler, and settles
/// the message as the <see cref="SettlementRules"/> say. If anything here fails, the message is not acknowledged, so the
/// server delivers it again.
/// </summary>
internal sealed class DeliveryProcessor
{
    private readonly QueueContext _queues;
    private readonly DeliveryHistory _history;
    private readonly AckCheck _ackCheck;
    private readonly DurableHandlerRunner _handlers;
    private readonly SettlementRules _rules;
    private readonly Settler _settler;
    private readonly Quarantine _quarantine;

    public DeliveryProcessor(
        QueueContext queues,
        DeliveryHistory history,
        AckCheck ackCheck,
        DurableHandlerRunner handlers
    )
    {
        _queues = queues;
        _history = history;
        _ackCheck = ackCheck;
        _handlers = handlers;
        _rules = new SettlementRules(Worker);
        _settler = new Settler(queues, history, _rules);
        _quarantine = new Quarantine(patience: Worker.Options.ClaimTimeout);
    }

    private WorkerContext Worker => _queues.Worker;

    /// <summary>Handles and settles one delivery, and frees its place. A failure is logged, and not thrown.</summary>
    public async ValueTask ProcessAsync(DurableDelivery delivery)
    {
        try
        {
            QueueMeasurement.CountDelivery(delivery, Worker);
            using var claim = new Claim(delivery, _ackCheck);
            DeliveryRecord past = await _history.ReadAsync(delivery).ConfigureAwait(false);
            if (_rules.BeforeHandler(delivery, past) is { } settlement)
            {
                await _settler.SettleAsync(delivery, claim, settlement).ConfigureAwait(false);
            }
            else if (past.IsSuspectAt(delivery))
            {
                await RunAloneAsync(delivery, claim, past).ConfigureAwait(false);
            }
            else
            {
                await RunAmongOthersAsync(delivery, claim, past).ConfigureAwait(false);
            }
        }
        catch (Exception exception) when (exception is not OutOfMemoryException)
        {
            Worker.Logger.NotSettled(exception, delivery.Action.Name);
        }
        finally
        {
            _queues.Places.Free(1);
        }

        if (!delivery.IsAbandoned)
        {
            delivery.Message.Data?.Dispose();
        }
    }

    // A message leaves the quarantine only when it is settled. Otherwise the next suspect could crash the worker before
    // this message's acknowledgement is sent.
    private async ValueTask RunAmongOthersAsync(DurableDelivery delivery, Claim claim, DeliveryRecord past)
    {
        if (!await _quarantine.TryEnterAsync(Worker.Work.Stopping).ConfigureAwait(false))
        {
            await _settler.SettleAsync(delivery, claim, SettlementRules.HandOver(delivery, past)).ConfigureAwait(false);
            return;
        }

        try
        {
            WireError? error = await _handlers.RunAsync(delivery).ConfigureAwait(false);
            await _settler
                .SettleAsync(delivery, claim, _rules.AfterHandler(delivery, past, error))
                .ConfigureAwait(false);
        }
        finally
        {
            _quarantine.Leave();
        }
    }

    private async ValueTask RunAloneAsync(DurableDelivery delivery, Claim claim, DeliveryRecord past)
    {
        if (!await _quarantine.TryEnterAloneAsync(Worker.Work.Stopping).ConfigureAwait(false))
        {
            await _settler.SettleAsync(delivery, claim, SettlementRules.HandOver(delivery, past)).ConfigureAwait(false);
            return;
        }

        try
        {
            Settlement settlement = await TrySuspectAsync(delivery, past).ConfigureAwait(false);
            await _settler.SettleAsync(delivery, claim, settlement).ConfigureAwait(false);
        }
        finally
        {
            _quarantine.LeaveAlone();
        }
    }

    private async ValueTask<Settlement> TrySuspectAsync(DurableDelivery delivery, DeliveryRecord past)
    {
        // A crashed worker can write nothing. So the crash is recorded beforehand, and any outcome replaces that record.
        DeliveryRecord ifItCrashes = past with { Crashes = past.Crashes + 1 };
        HistoryWrite write = await _history.TryWriteAsync(delivery, ifItCrashes).ConfigureAwait(false);
        if (write != HistoryWrite.Stored && _rules.WithoutHistory(delivery) is { } givenUp)
        {
            return givenUp;
        }

        WireError? error = await _handlers.RunAsync(delivery).ConfigureAwait(false);
        return _rules.AfterHandler(delivery, past, error);
    }
}
