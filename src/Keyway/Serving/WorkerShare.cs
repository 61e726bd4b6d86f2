namespace Keyway;

/// <summary>
/// The part of a schema that one worker serves, on a transport where several processes share the work. A worker must
/// take only calls that it can handle, because no other worker gets a call that it has taken.
/// </summary>
/// <param name="system">
/// The name of the worker's transport, as in <see cref="Destination{TSchema}.SystemName"/>.
/// </param>
/// <param name="paths">The paths to serve, with an empty string for the root. Null stands for all paths.</param>
internal sealed class WorkerShare(string system, IReadOnlyList<string>? paths)
{
    /// <summary>
    /// Whether the dispatcher sends its own calls over the worker's transport. The worker must then handle calls in
    /// this process, or they would go round in a circle.
    /// </summary>
    public bool IsDestinationOf<TSchema>(Router<TSchema> router)
        where TSchema : ISchema<TSchema> => router.Handlers.Destination?.SystemName == system;

    public bool Includes<TSchema>(ActionInfo action, Router<TSchema> router)
        where TSchema : ISchema<TSchema>
    {
        bool isInChosenPath = paths is null || paths.Contains(action.Path ?? "");
        return isInChosenPath && CanHandle(action, router);
    }

    private bool CanHandle<TSchema>(ActionInfo action, Router<TSchema> router)
        where TSchema : ISchema<TSchema>
    {
        if (router.Handlers.IsHandledBySetUp(action))
        {
            return true;
        }

        bool wouldCircle = IsDestinationOf(router);
        if (!action.IsEvent)
        {
            return !wouldCircle;
        }

        // The worker takes an event only if something here receives it: the handler table, a destination other than
        // the worker's own transport, or a subscriber in the container.
        bool hasOtherDestination = router.Handlers.Destination is not null && !wouldCircle;
        return router.Handlers.Table is not null
            || hasOtherDestination
            || router.Container.HasSubscribers(action.PathType);
    }
}
