using Keyway;

namespace Microsoft.Extensions.DependencyInjection;

/// <summary>Registers dispatchers. A schema's own method, such as <c>AddShop</c>, is generated beside it.</summary>
public static class DispatcherServiceCollectionExtensions
{
    /// <summary>
    /// Registers a dispatcher that handles only some actions of a schema, and gives the rest to a fallback.
    /// </summary>
    /// <typeparam name="TSchema">The schema.</typeparam>
    /// <param name="services">The application's services.</param>
    /// <param name="fallback">Takes every message that <paramref name="configure"/> gives no handler.</param>
    /// <param name="configure">Adds the handlers, and any middleware.</param>
    public static IServiceCollection AddPartialDispatcher<TSchema>(
        this IServiceCollection services,
        Fallback<TSchema> fallback,
        Action<DispatcherBuilder<TSchema>>? configure = null
    )
        where TSchema : ISchema<TSchema>
    {
        var destination = new FallbackDestination<TSchema>(fallback);
        services.AddDispatcher(configure, _ => destination);
        return services;
    }
}
