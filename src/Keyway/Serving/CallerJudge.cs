using System.Runtime.CompilerServices;
using Microsoft.Extensions.Logging;

namespace Keyway;

/// <summary>What the gate has decided about a caller and an action.</summary>
/// <param name="Refusal">The error for the caller, or null if the caller may call the action.</param>
/// <param name="Expiry">When the credentials that let the caller in expire, if that matters to the call.</param>
internal readonly record struct Judgement(WireError? Refusal, CredentialExpiry? Expiry = null);

/// <summary>
/// The part of the <see cref="Gate"/> that decides whether a caller may call an action. The same rules serve a direct
/// call, a message that a content carries, and a name that an error would suggest.
/// </summary>
internal sealed class CallerJudge(JsonContract contract, ILogger logger)
{
    /// <summary>Judges the call that has arrived. It throws only if the caller's check is cancelled.</summary>
    public ValueTask<Judgement> JudgeCallAsync(ServedAction served, RemoteCaller caller)
    {
        try
        {
            ValueTask<Verdict> verdict = caller.AuthorizeAsync(served);

            // Most verdicts are there at once, and then no async method has to run.
            if (verdict.IsCompletedSuccessfully)
            {
                return new(Decide(served, verdict.Result));
            }

            return DecideAsync(served, verdict);
        }
        catch (Exception exception) when (exception is not OperationCanceledException)
        {
            return new(AfterFailedCheck(served.Action, exception));
        }
    }

    /// <summary>
    /// Gives the error that the caller would get for a direct call of an action, or null if it would get in.
    /// </summary>
    public async ValueTask<WireError?> RefusalOfOtherAsync(ActionInfo action, RemoteCaller caller)
    {
        if (!action.IsServed)
        {
            return Refuse(Refusals.Forbidden).Refusal;
        }

        try
        {
            Verdict verdict = await caller.AuthorizeOtherAsync(action).ConfigureAwait(false);
            return Decide(new ServedAction(action, contract, logger), verdict).Refusal;
        }
        catch (Exception exception) when (exception is not OperationCanceledException)
        {
            return AfterFailedCheck(action, exception).Refusal;
        }
    }

    /// <summary>
    /// Gives the error for the first carried message that the caller could not have sent directly, if any.
    /// </summary>
    public async ValueTask<WireError?> RefusalOfCarriedAsync(IEnumerable<ActionInfo> carried, RemoteCaller caller)
    {
        foreach (ActionInfo action in carried)
        {
            if (await RefusalOfOtherAsync(action, caller).ConfigureAwait(false) is { } refusal)
            {
                return refusal with { Message = $"The content carries a message of {action}. {refusal.Message}" };
            }
        }

        return null;
    }

    [AsyncMethodBuilder(typeof(PoolingAsyncValueTaskMethodBuilder<>))]
    private async ValueTask<Judgement> DecideAsync(ServedAction served, ValueTask<Verdict> verdict)
    {
        try
        {
            return Decide(served, await verdict.ConfigureAwait(false));
        }
        catch (Exception exception) when (exception is not OperationCanceledException)
        {
            return AfterFailedCheck(served.Action, exception);
        }
    }

    private Judgement Decide(ServedAction served, Verdict verdict)
    {
        if (verdict.Expiry is { HasPassed: true })
        {
            return Refuse(CredentialExpiry.Refusal);
        }

        if (verdict.Refusal is { } refusal)
        {
            return Refuse(refusal);
        }

        // A verdict that neither refuses nor allows means that nothing was checked. A guarded action needs more.
        if (served.IsGuarded && !verdict.IsAllowed)
        {
            return Refuse(Refusals.CannotAuthorize);
        }

        if (served.MisplacedGuard is { } misplaced)
        {
            logger.GuardMisplaced(served.Action.Name, misplaced.ToString());
            return Refuse(Refusals.MisplacedGuard);
        }

        return new Judgement(Refusal: null, verdict.Expiry);
    }

    /// <summary>
    /// Marks a refusal as final for this caller, so that a durable queue does not try the call again.
    /// </summary>
    private static Judgement Refuse(WireError refusal) => new(refusal with { IsRefusedByGate = true });

    private Judgement AfterFailedCheck(ActionInfo action, Exception exception)
    {
        // The application's own check may turn a caller away in its own words.
        if (exception is RefusedException refused)
        {
            var refusal = WireError.Refused(refused.Reason, refused.Message);

            // A busy check may pass on a later try, so that refusal is not marked with IsRefusedByGate.
            return refused.Reason == RefusalReason.Busy ? new Judgement(refusal) : Refuse(refusal);
        }

        logger.CheckFailed(exception, action.Name);
        return new Judgement(WireError.Unexpected with { Cause = exception });
    }
}
