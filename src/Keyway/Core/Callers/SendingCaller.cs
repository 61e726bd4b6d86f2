using System.Security.Claims;

namespace Keyway;

/// <summary>
/// The caller of a call to which its sender has added headers. A handler in this process sees the added headers
/// together with those of the underlying caller. A transport sends only the added headers, so a caller's credentials
/// never go on to another service by accident.
/// </summary>
/// <param name="underlying">Gives the user, and the headers that were there before.</param>
/// <param name="target">The call that the headers were added to.</param>
/// <param name="added">The headers that the sender added.</param>
internal sealed class SendingCaller(
    CallerSource underlying,
    CallTarget target,
    IReadOnlyDictionary<string, string> added
) : CallerSource
{
    private readonly CallTarget _target = target;
    private readonly IReadOnlyDictionary<string, string> _added = added;

    public override ClaimsPrincipal? User => underlying.User;

    public override IReadOnlyDictionary<string, string> Headers =>
        field ??= HeaderSets.Merge(underlying.Headers, _added);

    /// <summary>
    /// The headers that were added to the running call. If the ambient caller was made for another target, then that
    /// target's handler is making this call, and the handler has added no headers.
    /// </summary>
    public static IReadOnlyDictionary<string, string> HeadersAddedTo(CallTarget target) =>
        Ambient is SendingCaller sending && sending._target == target ? sending._added : HeaderSets.Empty;

    /// <summary>Runs the rest of a call with this as the ambient caller, also for each item of a stream.</summary>
    public ValueTask<TResult> RunAsync<TSchema, TContent, TResult>(
        Key<TSchema, TContent, TResult> key,
        Call<TContent, TResult> call
    )
        where TSchema : ISchema<TSchema>
    {
        return key.RunHolding(new AmbientDuringCall(this), call);
    }

    private sealed class AmbientDuringCall(SendingCaller caller) : CallResource
    {
        public override void Enter() => caller.MakeAmbient();

        public override ValueTask EndAsync(Exception? error) => default;
    }
}
