using Keyway;
using Microsoft.Extensions.DependencyInjection.Extensions;

namespace Microsoft.Extensions.DependencyInjection;

/// <summary>Registers dispatchers. A schema's own method, such as <c>AddShop</c>, is generated beside it.</summary>
public static class DispatcherServiceCollectionExtensions
{
    /// <summary>Registers a dispatcher that handles only some actions of a schema, and gives the rest to a fallback.</summary>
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

    /// <summary>
    /// Registers <see cref="Dispatcher{TSchema}"/>. A second call for the schema adds to the first one's middleware, and
    /// replaces its destination.
    /// </summary>
    internal static DispatcherBuilder<TSchema> AddDispatcher<TSchema>(
        this IServiceCollection services,
        Action<DispatcherBuilder<TSchema>>? configure,
        Func<IServiceProvider, Destination<TSchema>>? destination
    )
        where TSchema : ISchema<TSchema>
    {
        ArgumentNullException.ThrowIfNull(services);
        if (
            services
                .FirstOrDefault(service => service.ServiceType == typeof(DispatcherBuilder<TSchema>))
                ?.ImplementationInstance
            is not DispatcherBuilder<TSchema> builder
        )
        {
            builder = new();
            services.AddSingleton(builder);

            // Transient, so that it can be injected anywhere: it takes the scope of whatever asks for it.
            services.AddTransient(static provider => provider.GetRequiredService<Router<TSchema>>().In(provider));
        }

        configure?.Invoke(builder);
        services.AddSingleton(root => new Router<TSchema>(
            builder,
            new Container(root, services),
            table: null,
            destination?.Invoke(root)
        ));
        foreach (MiddlewareEntry entry in builder.Entries)
        {
            if (entry.Service is not null)
            {
                services.TryAdd(new ServiceDescriptor(entry.Service, entry.Service, builder.DefaultLifetime));
            }
        }

        foreach (var (pathType, implementation) in builder.PathHandlers)
        {
            if (builder.Registered.Add(implementation))
            {
                services.Add(
                    implementation.Describe(
                        pathType,
                        builder.DefaultLifetime,
                        isApart: pathType.IsDefined(typeof(EventsAttribute), inherit: false)
                    )
                );
            }
        }

        return builder;
    }
}
