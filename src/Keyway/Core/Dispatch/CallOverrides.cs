namespace Keyway;

/// <summary>What the <c>With</c> methods of a dispatcher have set for its calls.</summary>
/// <param name="Caller">The caller and the headers, or null if they stay as they are.</param>
/// <param name="HasScopePerCall">Whether each call gets a new scope.</param>
internal sealed record CallOverrides(CallerOverride? Caller, bool HasScopePerCall)
{
    public static readonly CallOverrides None = new(Caller: null, HasScopePerCall: false);

    /// <summary>Gets the transport's own reply to each call, or is null.</summary>
    public Action<object>? ReplyObserver { get; init; }

    /// <summary>Puts the steps that apply the overrides in front of a chain's first step.</summary>
    public Step<TContent, TResult> Before<TSchema, TContent, TResult>(
        Key<TSchema, TContent, TResult> key,
        Chain<TContent, TResult> chain,
        ApplicationContainer container
    )
        where TSchema : ISchema<TSchema>
    {
        Step<TContent, TResult> first = chain.First;

        // The chain opens a scope only for what it builds itself. A shared middleware may ask for services too.
        if (HasScopePerCall && chain.MayUseServices)
        {
            first = first.Prepend(new ScopeStep<TSchema, TContent, TResult>(key, container).RunAsync);
        }

        if (ReplyObserver is not null)
        {
            first = first.Prepend(call => key.RunHolding(new ReplyObservation(key, ReplyObserver), call));
        }

        return Caller is null ? first : Caller.Before(key, chain.Target, first);
    }
}
