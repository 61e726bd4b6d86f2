using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;

namespace Keyway;

/// <summary>
/// Puts a schema's dispatcher into a container. Each public method that registers a dispatcher ends here.
/// </summary>
internal static class DispatcherRegistration
{
    /// <summary>
    /// Registers <see cref="Dispatcher{TSchema}"/>, its interfaces, and the middleware and handlers that its set-up names.
    /// A second call for the same schema adds to the first call's set-up, and replaces its destination.
    /// </summary>
    /// <param name="services">The application's services.</param>
    /// <param name="configure">The user's set-up.</param>
    /// <param name="createDestination">Makes the destination, if the handlers are not in this process.</param>
    public static DispatcherBuilder<TSchema> AddDispatcher<TSchema>(
        this IServiceCollection services,
        Action<DispatcherBuilder<TSchema>>? configure,
        Func<IServiceProvider, Destination<TSchema>>? createDestination
    )
        where TSchema : ISchema<TSchema>
    {
        ArgumentNullException.ThrowIfNull(services);
        DispatcherBuilder<TSchema> builder = FindBuilder<TSchema>(services)
            ?? AddBuilderAndDispatcher<TSchema>(services);
        configure?.Invoke(builder);

        services.AddSingleton(root =>
        {
            MiddlewareRegistration.ThrowIfLifetimeIsIgnored(services, builder.Entries, typeof(TSchema));
            var container = new ApplicationContainer(root, services);
            return new Router<TSchema>(builder, container, createDestination?.Invoke(root));
        });
        MiddlewareRegistration.AddAll(services, builder.Entries, builder.DefaultLifetime);
        AddPathHandlers(services, builder);
        return builder;
    }

    /// <summary>Gets the schema's dispatcher, or throws an error that says how to register it.</summary>
    public static Dispatcher<TSchema> GetDispatcher<TSchema>(this IServiceProvider services)
        where TSchema : ISchema<TSchema>
    {
        if (services.GetService<Dispatcher<TSchema>>() is { } dispatcher)
        {
            return dispatcher;
        }

        string schema = typeof(TSchema).Name;
        throw new InvalidOperationException(
            $"No dispatcher for {schema} is registered. Call services.Add{schema}(...) first."
        );
    }

    private static DispatcherBuilder<TSchema>? FindBuilder<TSchema>(IServiceCollection services)
        where TSchema : ISchema<TSchema>
    {
        ServiceDescriptor? found = services.FirstOrDefault(service =>
            service.ServiceType == typeof(DispatcherBuilder<TSchema>)
        );
        return found?.ImplementationInstance as DispatcherBuilder<TSchema>;
    }

    private static DispatcherBuilder<TSchema> AddBuilderAndDispatcher<TSchema>(IServiceCollection services)
        where TSchema : ISchema<TSchema>
    {
        var builder = new DispatcherBuilder<TSchema>();
        services.AddSingleton(builder);
        services.TryAddSingleton(CallerInfo.Current);
        ContainerProbe.AddTo(services);
        OwnInstances.AddTo(services);

        // The dispatcher is transient, so it can be injected anywhere. It takes the scope of whatever asks for it.
        services.AddTransient(static scope => scope.GetRequiredService<Router<TSchema>>().DispatcherFor(scope));
        services.TryAddTransient<IDispatcher<TSchema>>(static scope => scope.GetRequiredService<Dispatcher<TSchema>>());

        services.AddSingleton<SchemaEvents>(static _ => SchemaEvents<TSchema>.Instance);
        services.TryAddTransient<IEventPublisher>(static scope => new ContainerPublisher(scope));
        return builder;
    }

    private static void AddPathHandlers<TSchema>(IServiceCollection services, DispatcherBuilder<TSchema> builder)
        where TSchema : ISchema<TSchema>
    {
        foreach (var (pathType, implementation) in builder.PathHandlers)
        {
            bool isNew = builder.RegisteredPathHandlers.Add(implementation);
            if (!isNew)
            {
                continue;
            }

            // A handler for an events interface replaces all subscribers. It is registered as a keyed service, because
            // an ordinary registration would only add it to the subscribers.
            bool isForEvents = pathType.IsDefined(typeof(EventsAttribute), inherit: false);
            object? serviceKey = isForEvents ? implementation : null;
            services.Add(implementation.ToRegistration(pathType, serviceKey, builder.DefaultLifetime));
        }
    }
}
