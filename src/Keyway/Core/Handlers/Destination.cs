namespace Keyway;

/// <summary>
/// Where a dispatcher sends the calls that it has no handler for: to another process, or to a fallback.
/// </summary>
internal abstract class Destination<TSchema>
    where TSchema : ISchema<TSchema>
{
    /// <summary>
    /// The name by which telemetry knows the other side, such as "http". Null if calls stay in this process.
    /// </summary>
    public virtual string? SystemName => null;

    /// <summary>Makes the function that stands in for an action's handler. It is asked once for each action.</summary>
    public abstract Func<Call<TContent, TResult>, ValueTask<TResult>> Bind<TContent, TResult>(
        Key<TSchema, TContent, TResult> key
    );
}
