namespace Keyway;

/// <summary>Creates dispatchers that have no handler table.</summary>
public static class Dispatcher
{
    /// <summary>
    /// Creates a dispatcher that handles only some actions of a schema, and gives the rest to a fallback.
    /// </summary>
    /// <typeparam name="TSchema">The schema.</typeparam>
    /// <param name="fallback">Takes every message that <paramref name="configure"/> gives no handler.</param>
    /// <param name="configure">Adds the handlers, and any middleware.</param>
    public static Dispatcher<TSchema> CreatePartial<TSchema>(
        Fallback<TSchema> fallback,
        Action<DispatcherBuilder<TSchema>>? configure = null
    )
        where TSchema : ISchema<TSchema> => new FallbackDestination<TSchema>(fallback).ToDispatcher(configure);

    /// <summary>Creates a dispatcher, with no container, that sends its calls to a destination.</summary>
    internal static Dispatcher<TSchema> ToDispatcher<TSchema>(
        this Destination<TSchema> destination,
        Action<DispatcherBuilder<TSchema>>? configure
    )
        where TSchema : ISchema<TSchema>
    {
        var builder = DispatcherBuilder<TSchema>.From(configure);
        return new Router<TSchema>(builder, ApplicationContainer.None, destination).Root;
    }
}
