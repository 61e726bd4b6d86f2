using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;

namespace Keyway;

/// <summary>Puts the middleware classes that a dispatcher's set-up names into a container.</summary>
internal static class MiddlewareRegistration
{
    /// <summary>Registers each class that the user has not registered.</summary>
    public static void AddAll(
        IServiceCollection services,
        List<MiddlewareEntry> entries,
        ServiceLifetime defaultLifetime
    )
    {
        foreach (MiddlewareEntry.OfService entry in entries.OfType<MiddlewareEntry.OfService>())
        {
            services.TryAdd(new ServiceDescriptor(entry.Type, entry.Type, defaultLifetime));
        }

        // A generic class is registered with each set of type arguments, because a container cannot fill in value types
        // under Native AOT. Those registrations take the lifetime that the user gave to the generic class.
        Dictionary<Type, ServiceLifetime>? lifetimes = null;
        foreach (MiddlewareEntry.OfTypedService entry in entries.OfType<MiddlewareEntry.OfTypedService>())
        {
            lifetimes ??= LifetimesIn(services);
            ServiceLifetime lifetime = lifetimes.GetValueOrDefault(entry.DeclaredType, defaultLifetime);
            if (lifetimes.TryAdd(entry.Type, lifetime))
            {
                services.Add(new ServiceDescriptor(entry.Type, entry.Type, lifetime));
                entry.RegisteredLifetime = lifetime;
            }
        }
    }

    /// <summary>Throws if the user gave a generic middleware a lifetime that came too late to have an effect.</summary>
    public static void ThrowIfLifetimeIsIgnored(IServiceCollection services, List<MiddlewareEntry> entries, Type schema)
    {
        Dictionary<Type, ServiceLifetime>? lifetimes = null;
        foreach (MiddlewareEntry.OfTypedService entry in entries.OfType<MiddlewareEntry.OfTypedService>())
        {
            if (entry is not { Type.IsGenericType: true, RegisteredLifetime: { } inForce })
            {
                continue;
            }

            lifetimes ??= LifetimesIn(services);
            if (lifetimes.TryGetValue(entry.DeclaredType, out ServiceLifetime wanted) && wanted != inForce)
            {
                throw new InvalidOperationException(
                    $"{TypeNames.Of(entry.DeclaredType)} is registered as {wanted}, but Add{schema.Name} had already "
                        + $"made it {inForce}. Register it before Add{schema.Name}."
                );
            }
        }
    }

    // The container uses the last registration of a type.
    private static Dictionary<Type, ServiceLifetime> LifetimesIn(IServiceCollection services)
    {
        Dictionary<Type, ServiceLifetime> lifetimes = [];
        foreach (ServiceDescriptor service in services.Where(service => !service.IsKeyedService))
        {
            lifetimes[service.ServiceType] = service.Lifetime;
        }

        return lifetimes;
    }
}
