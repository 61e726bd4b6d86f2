namespace Keyway;

/// <summary>Where the calls go that have no handler in this process: a transport's client, or a fallback.</summary>
internal abstract class Destination<TSchema>
    where TSchema : ISchema<TSchema>
{
    /// <summary>The transport's name in telemetry, or null if calls stay in the process.</summary>
    public virtual string? SystemName => null;

    /// <summary>Makes the last step of an action's calls. Called once for each action.</summary>
    public abstract Func<Call<TContent, TResult>, ValueTask<TResult>> Bind<TContent, TResult>(
        Key<TSchema, TContent, TResult> key
    );

    public Dispatcher<TSchema> ToDispatcher(Action<DispatcherBuilder<TSchema>>? configure) =>
        new Router<TSchema>(DispatcherBuilder<TSchema>.From(configure), Container.None, table: null, this).Root;
}
