using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;

namespace Keyway;

/// <summary>Builds the service of one registration in the container's place. The container still disposes it.</summary>
internal static class OwnInstances
{
    public static void AddTo(IServiceCollection services)
    {
        services.TryAddScoped(static _ => new InstancesOfScope());
        services.TryAddTransient(static _ => new Disposer());
    }

    /// <summary>Builds an instance that is disposed together with these services.</summary>
    public static object? Create(ServiceDescriptor registration, IServiceProvider services)
    {
        object? instance = registration.ImplementationType is { } type
            ? ActivatorUtilities.CreateInstance(services, type)
            : registration.ImplementationFactory!(services);

        // A container disposes in reverse order. So the disposer is made now, after the instance's dependencies.
        if (instance is IDisposable or IAsyncDisposable)
        {
            services.GetRequiredService<Disposer>().Instance = instance;
        }

        return instance;
    }

    /// <summary>Builds an instance, unless one has been built for this scope.</summary>
    public static object? OnePerScope(ServiceDescriptor registration, IServiceProvider scope)
    {
        var instances = scope.GetRequiredService<InstancesOfScope>();
        lock (instances)
        {
            if (!instances.TryGetValue(registration, out object? instance))
            {
                instance = Create(registration, scope);
                instances[registration] = instance;
            }

            return instance;
        }
    }

    private sealed class InstancesOfScope : Dictionary<ServiceDescriptor, object?>;

    private sealed class Disposer : IDisposable, IAsyncDisposable
    {
        public object? Instance { get; set; }

        public void Dispose()
        {
            if (Instance is IDisposable disposable)
            {
                disposable.Dispose();
            }
            else if (Instance is IAsyncDisposable asyncOnly)
            {
                asyncOnly.DisposeAsync().AsTask().GetAwaiter().GetResult();
            }
        }

        public ValueTask DisposeAsync()
        {
            if (Instance is IAsyncDisposable disposable)
            {
                return disposable.DisposeAsync();
            }

            Dispose();
            return default;
        }
    }
}
