namespace Keyway;

/// <summary>
/// Decides what becomes of a handler's <c>IResult</c>. An HTTP route gets it to execute. Every other transport could
/// send only its meaningless JSON, which would turn <c>Results.Unauthorized()</c> into a success. So it refuses.
/// </summary>
internal static class HttpResultDelivery
{
    /// <summary>The refusal of an action whose declared result shows that it is an <c>IResult</c>.</summary>
    public static WireError RefusalBeforeHandler(ActionInfo action) => Refusal(HttpResultTypes.ExplainLimit(action));

    /// <summary>Hands the result to the transport, or refuses the call if the transport cannot execute it.</summary>
    /// <exception cref="InvalidOperationException">The result is null.</exception>
    public static CallOutcome Deliver(object? httpResult, ActionInfo action, RemoteCaller caller)
    {
        if (httpResult is null)
        {
            throw new InvalidOperationException($"{action} must return an IResult, but its handler returned null.");
        }

        if (caller.ExecutesHttpResults)
        {
            return CallOutcome.ToExecute(httpResult);
        }

        return CallOutcome.Failed(Refusal($"{HttpResultTypes.ExplainLimit(action)} Its handler has run."));
    }

    /// <summary>The refusal of a call that only the action's HTTP route can serve.</summary>
    public static WireError Refusal(string message) =>
        WireError.Refused(RefusalReason.Forbidden, message) with
        {
            IsRefusedByGate = true,
        };
}
