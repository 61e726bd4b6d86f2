using Microsoft.Extensions.DependencyInjection;

namespace Keyway.Benchmarks;

/// <summary>The same handlers, with the same lifetime, for each library.</summary>
internal static class Containers
{
#if SCOPED
    private const ServiceLifetime Lifetime = ServiceLifetime.Scoped;
#else
    private const ServiceLifetime Lifetime = ServiceLifetime.Singleton;
#endif

    public static IServiceCollection WithKeyway(Action<DispatcherBuilder<Bench>>? configure = null)
    {
        IServiceCollection services = new ServiceCollection().AddBench(bench =>
        {
            bench.DefaultLifetime = Lifetime;
            configure?.Invoke(bench);
        });
        services.Add(new(typeof(INotices), typeof(FirstSubscriber), Lifetime));
        services.Add(new(typeof(INotices), typeof(SecondSubscriber), Lifetime));
        services.Add(new(typeof(INotices), typeof(ThirdSubscriber), Lifetime));
        return services;
    }

    public static IServiceCollection WithMediator() =>
        new ServiceCollection().AddMediator(options =>
        {
            options.ServiceLifetime = Lifetime;
            options.GenerateTypesAsInternal = true;
        });

    public static IServiceCollection WithMediatR()
    {
        // MediatR registers handlers as transient.
        IServiceCollection services = new ServiceCollection();
        foreach (
            ServiceDescriptor service in new ServiceCollection().AddMediatR(options =>
                options.RegisterServicesFromAssemblyContaining<Query>()
            )
        )
        {
            services.Add(service.ImplementationType is { } type ? new(service.ServiceType, type, Lifetime) : service);
        }

        return services;
    }

    public static T Get<T>(this IServiceCollection services)
        where T : notnull => services.BuildServiceProvider().GetRequiredService<T>();
}
