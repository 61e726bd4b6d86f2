namespace Keyway.Nats;

/// <summary>
/// Decides whether a delivered durable message is acknowledged, retried or given up. The
/// <see cref="DeliveryProcessor"/> asks before it runs the handler and afterwards.
/// </summary>
internal sealed class SettlementRules(WorkerContext worker)
{
    // A worker can also be killed from outside while a suspect runs, so one crash is no proof.
    private const int MostCrashes = 3;

    // With no history, crashes cannot be counted. A message may then have this many deliveries beyond its attempts.
    private const int MostUnexplainedDeliveries = 10;

    private const string CrashReason = "Its deliveries kept ending with no outcome. It may stop its worker.";

    private static readonly Settlement Acknowledge = new Settlement.Acknowledge();

    private IReadOnlyList<TimeSpan> RetryDelays => worker.Options.RetryDelays;

    /// <summary>The first attempt, and one for each retry.</summary>
    public int AllowedAttempts => 1 + RetryDelays.Count;

    /// <summary>Gives the settlement of a message whose handler must not run, or null if the handler is to run.</summary>
    public Settlement? BeforeHandler(DurableDelivery delivery, DeliveryRecord past)
    {
        if (!StoredFormat.IsKnownVersion(delivery.Message.Headers))
        {
            worker.Logger.NotHandled(
                $"{delivery.Action} is stored in a later format, and waits for a worker that knows it."
            );
            return new Settlement.Postpone(worker.Options.ClaimTimeout);
        }

        if (past.IsDone || IsEventForAnotherService(delivery))
        {
            return Acknowledge;
        }

        if (delivery.HasUnreadableHeaders)
        {
            return AfterHandler(delivery, past, WorkerErrors.UnreadableHeaders);
        }

        if (past.Crashes >= MostCrashes)
        {
            return new Settlement.Bury(past, CrashReason);
        }

        return past.IsGuess ? WithoutHistory(delivery) : null;
    }

    /// <summary>Gives up a message whose crashes cannot be counted, if it has had too many deliveries.</summary>
    public Settlement? WithoutHistory(DurableDelivery delivery)
    {
        bool hasHadTooMany = delivery.Number > AllowedAttempts + MostUnexplainedDeliveries;
        return hasHadTooMany ? new Settlement.Bury(DeliveryRecord.GuessFor(delivery), CrashReason) : null;
    }

    /// <summary>Gives the settlement of a message after its call. The error is null if the call succeeded.</summary>
    public Settlement AfterHandler(DurableDelivery delivery, DeliveryRecord past, WireError? error)
    {
        if (error is null)
        {
            return Acknowledge;
        }

        if (error.Kind == ErrorKind.Cancelled && worker.Work.Aborted.IsCancellationRequested)
        {
            return HandOver(delivery, past);
        }

        DeliveryRecord record = past with { LastEnded = delivery.Number, Failures = past.Failures + 1 };
        if (WouldFailAgain(error) || record.Failures >= AllowedAttempts)
        {
            return new Settlement.Bury(record, Describe(error));
        }

        return new Settlement.Retry(RetryDelays[past.Failures], record, Describe(error));
    }

    /// <summary>The settlement of a message that a stopping worker has not finished. A suspect stays a suspect.</summary>
    public static Settlement HandOver(DurableDelivery delivery, DeliveryRecord past) =>
        new Settlement.HandOver(past.IsSuspectAt(delivery) ? past : past with { LastEnded = delivery.Number });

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
