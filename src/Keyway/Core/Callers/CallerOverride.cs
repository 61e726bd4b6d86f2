namespace Keyway;

/// <summary>What <c>WithCaller</c> and <c>WithHeader</c> have set for the calls of one dispatcher.</summary>
/// <param name="Caller">Takes the place of the ambient caller. If it is null, the ambient caller stays.</param>
/// <param name="Headers">The headers to add.</param>
internal sealed record CallerOverride(CallerSource? Caller, IReadOnlyDictionary<string, string> Headers)
{
    public static readonly CallerOverride None = new(Caller: null, HeaderSets.Empty);

    /// <summary>Puts a step that sets the caller in front of a call's first step.</summary>
    public Step<TContent, TResult> Before<TSchema, TContent, TResult>(
        Key<TSchema, TContent, TResult> key,
        CallTarget target,
        Step<TContent, TResult> first
    )
        where TSchema : ISchema<TSchema>
    {
        var caller = new SendingCaller(Caller ?? CallerSource.Ambient, target, Headers);
        return first.Prepend(call => caller.RunAsync(key, call));
    }
}
