namespace Keyway;

/// <summary>The last step of an action's calls.</summary>
/// <param name="Run">Calls the handler.</param>
/// <param name="NeedsScope">Whether the handler uses the services of the call's scope.</param>
internal sealed record BoundHandler<TContent, TResult>(
    Func<Call<TContent, TResult>, ValueTask<TResult>> Run,
    bool NeedsScope
);

/// <summary>Decides where the handler of each action comes from, and makes the step that calls the handler.</summary>
/// <param name="functions">The functions that the set-up gave for single actions.</param>
/// <param name="replacements">The implementations that the set-up gave for whole path types.</param>
/// <param name="container">The application's container.</param>
/// <param name="destination">Where the other calls go, if they are not handled in this process.</param>
internal sealed class HandlerFinder<TSchema>(
    Dictionary<ActionInfo, HandlerFunction> functions,
    Dictionary<Type, Implementation> replacements,
    ApplicationContainer container,
    Destination<TSchema>? destination
)
    where TSchema : ISchema<TSchema>
{
    public Destination<TSchema>? Destination => destination;

    /// <summary>
    /// The handlers of a dispatcher that has no container, by <see cref="ActionInfo.Slot"/>. The table is set after the
    /// dispatcher is made, because its handlers may take that dispatcher as an argument.
    /// </summary>
    public object[]? Table { get; set; }

    /// <summary>Whether the set-up gave the action a handler with one of the <c>Handle</c> methods.</summary>
    public bool IsHandledBySetUp(ActionInfo action) =>
        functions.ContainsKey(action) || replacements.ContainsKey(action.PathType);

    /// <summary>Decides where the action's handler comes from.</summary>
    /// <param name="action">The action.</param>
    /// <param name="skipDestination">
    /// Whether to look for a handler in this process even if there is a destination.
    /// </param>
    public HandlerSource SourceOf(ActionInfo action, bool skipDestination)
    {
        if (functions.ContainsKey(action))
        {
            return HandlerSource.Function;
        }

        Implementation? replacement = replacements.GetValueOrDefault(action.PathType);
        if (replacement is null && !skipDestination && GoesToDestination(action))
        {
            return HandlerSource.Destination;
        }

        if (action.IsStatic)
        {
            return HandlerSource.StaticMethod;
        }

        // A replacement for an event takes the place of all subscribers, so the container's list is not used.
        if (replacement is not null && action.IsEvent)
        {
            return replacement.Instance is null ? HandlerSource.SoleSubscriber : HandlerSource.GivenInstance;
        }

        // In a container, a replacement was registered as the path type, so the container gives it like any handler.
        if (container.Exists)
        {
            return HandlerSource.Container;
        }

        return replacement is null ? HandlerSource.Table : HandlerSource.GivenInstance;
    }

    /// <summary>Makes the step that calls the action's handler.</summary>
    /// <param name="key">The action's key.</param>
    /// <param name="source">What <see cref="SourceOf"/> gave for the action.</param>
    /// <param name="directHandlers">
    /// The array of handlers that the dispatcher calls directly, or null if this action's calls may not skip their
    /// other steps. If one instance serves all calls, the first call stores that instance in the array.
    /// </param>
    /// <param name="inspect">If given, it sees each handler before that runs, and throws to refuse it.</param>
    public BoundHandler<TContent, TResult> Bind<TContent, TResult>(
        Key<TSchema, TContent, TResult> key,
        HandlerSource source,
        object?[]? directHandlers,
        Action<object>? inspect
    )
    {
        switch (source)
        {
            case HandlerSource.Function:
                HandlerFunction function = functions[key];
                inspect?.Invoke(function.AsWritten);
                return new((Func<Call<TContent, TResult>, ValueTask<TResult>>)function.Step, NeedsScope: true);

            case HandlerSource.Destination:
                return new(destination!.Bind(key), NeedsScope: false);

            case HandlerSource.SoleSubscriber:
                var subscriber = new SoleSubscriberStep<TSchema, TContent, TResult>(
                    key,
                    replacements[key.PathType],
                    inspect
                );
                return new(subscriber.RunAsync, NeedsScope: true);

            case HandlerSource.Container when key.IsEvent:
                return key.BindSubscribers(container, directHandlers, inspect);

            case HandlerSource.Container when !container.IsSingleton(key.PathType):
                return new(new ScopedHandlerStep<TSchema, TContent, TResult>(key, inspect).RunAsync, NeedsScope: true);

            // In all other cases, one instance serves all calls.
            default:
                object? instance = KnownInstance(key, source);
                var shared = new SharedHandlerStep<TSchema, TContent, TResult>(
                    key,
                    instance,
                    container.Root,
                    directHandlers,
                    inspect
                );
                return new(shared.RunAsync, NeedsScope: false);
        }
    }

    private bool GoesToDestination(ActionInfo action)
    {
        if (destination is null)
        {
            return false;
        }

        // An [InProcess] event may not leave the process, so it goes to the subscribers in the container.
        bool leavesProcess = destination.SystemName is not null;
        bool mustStayHere = leavesProcess && action.IsEvent && action.IsInProcess;
        bool goesToContainer = mustStayHere && container.Exists;
        return !goesToContainer;
    }

    /// <summary>The instance that serves all calls, or null if the container has yet to build it.</summary>
    private object? KnownInstance(ActionInfo action, HandlerSource source) =>
        source switch
        {
            // A static method ignores the instance, so the key stands in for it.
            HandlerSource.StaticMethod => action,
            HandlerSource.GivenInstance => action.AsHandler(replacements[action.PathType].Instance!),
            HandlerSource.Table => FromTable(action),
            _ => null,
        };

    private object FromTable(ActionInfo action)
    {
        if (Table is null)
        {
            throw new InvalidOperationException(
                $"{action} was called while the handler table was still being made. "
                    + "Keep the dispatcher, and call it later."
            );
        }

        return Table[action.Slot];
    }
}
