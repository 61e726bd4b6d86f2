namespace Keyway.Nats;

/// <summary>
/// Decides whether a delivered durable message is acknowledged, retried or given up. The
/// <see cref="DeliveryProcessor"/> asks before it runs the handler and afterwards, and carries out the decision.
/// </summary>
internal sealed class SettlementRules(WorkerContext worker)
{
    // A restart or a shutdown can end a delivery before its handler has succeeded or failed. So a message may be
    // delivered this many times beyond its allowed attempts. If it needs more, it probably crashes its worker.
    private const int MostUnfinishedDeliveries = 10;

    // Without a delay, the server would give the message straight back to the worker that is stopping.
    private static readonly TimeSpan HandOverDelay = TimeSpan.FromSeconds(1);

    private IReadOnlyList<TimeSpan> RetryDelays => worker.Options.RetryDelays;

    /// <summary>The first attempt, and one for each retry.</summary>
    private int AllowedAttempts => 1 + RetryDelays.Count;

    /// <summary>
    /// Gives the settlement of a message whose handler must not run, or null if the handler is to run.
    /// </summary>
    public Settlement? BeforeHandler(DurableDelivery delivery)
    {
        if (!StoredFormat.IsKnownVersion(delivery.Message.Headers))
        {
            worker.Logger.NotHandled(
                $"{delivery.Action} is stored in a later format, and waits for a worker that knows it."
            );
            return new Settlement.RetryAfter(worker.Options.ClaimTimeout);
        }

        if (IsEventForAnotherService(delivery))
        {
            return new Settlement.Acknowledge();
        }

        if (delivery.HasUnreadableHeaders)
        {
            return new Settlement.MoveToDeadLetters(Describe(WorkerErrors.UnreadableHeaders));
        }

        if (delivery.Attempts > AllowedAttempts + MostUnfinishedDeliveries)
        {
            return new Settlement.MoveToDeadLetters(
                "Its deliveries kept ending with no outcome. It may stop its worker."
            );
        }

        return null;
    }

    /// <summary>Gives the settlement of a message after its call. The error is null if the call succeeded.</summary>
    public Settlement AfterHandler(DurableDelivery delivery, WireError? error)
    {
        if (error is null)
        {
            return new Settlement.Acknowledge();
        }

        // A shutdown has cut the call short, so the message is handed over to another worker.
        if (error.Kind == ErrorKind.Cancelled)
        {
            return new Settlement.RetryAfter(HandOverDelay);
        }

        if (WouldFailAgain(error) || delivery.Attempts >= AllowedAttempts)
        {
            return new Settlement.MoveToDeadLetters(Describe(error));
        }

        // Attempts counts from 1, so the first failed attempt gets the first delay.
        return new Settlement.RetryAfter(RetryDelays[delivery.Attempts - 1]);
    }

    /// <summary>
    /// Whether a retry is pointless, because the fault lies in the stored message or its sender, which cannot change.
    /// </summary>
    private static bool WouldFailAgain(WireError error)
    {
        bool isMalformed = error.Kind is ErrorKind.InvalidContent or ErrorKind.InvalidMessage;
        bool isTooLarge = error.Reason == RefusalReason.TooLarge;
        return error.IsRefusedByGate || isMalformed || isTooLarge;
    }

    private static string Describe(WireError error)
    {
        if (error.Cause is { } exception)
        {
            string exceptionType = exception.GetType().Name;
            return $"{exceptionType}: {exception.Message}";
        }

        string label = error.Code ?? error.KindName;
        return $"{label}: {error.Message}";
    }

    // A replayed event is delivered to every service, but is meant only for the service that had failed to handle it.
    private bool IsEventForAnotherService(DurableDelivery delivery)
    {
        if (!delivery.Action.IsEvent)
        {
            return false;
        }

        string? intendedService = delivery.Message.Headers.Find(StoredFormat.ServiceHeader);
        return intendedService is not null && intendedService != worker.Service;
    }
}
