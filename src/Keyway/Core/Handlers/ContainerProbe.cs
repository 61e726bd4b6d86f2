using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;

namespace Keyway;

/// <summary>
/// Learns about a third-party container by asking it for services. Such a container may hand out many providers for one
/// scope, as Autofac does, and may have registrations that the service collection does not list.
/// </summary>
/// <param name="root">The provider that the container gives to a singleton's factory.</param>
internal sealed class ContainerProbe(IServiceProvider root)
{
    private readonly ScopeMarker? _markerOfRoot = MarkerOf(root);

    public static void AddTo(IServiceCollection services) => services.TryAddScoped(static _ => new ScopeMarker());

    /// <summary>Two providers stand for one scope if they give the same instance of a scoped service.</summary>
    public bool IsRoot(IServiceProvider services) => MarkerOf(services) == _markerOfRoot;

    public bool Has(Type type) => root.GetService<IServiceProviderIsService>()?.IsService(type) ?? false;

    /// <summary>Whether two scopes get the very same objects from this function.</summary>
    public bool AreSharedByScopes(Func<IServiceProvider, IEnumerable<object>> resolve)
    {
        try
        {
            using IServiceScope first = root.CreateScope();
            using IServiceScope second = root.CreateScope();
            return resolve(first.ServiceProvider)
                .SequenceEqual(resolve(second.ServiceProvider), ReferenceEqualityComparer.Instance);
        }
        catch (Exception)
        {
            // Each call then asks its own scope. That is right for any lifetime, and gives the caller this error.
            return false;
        }
    }

    /// <summary>The scope's marker, or null at the root of a container that refuses scoped services there.</summary>
    private static ScopeMarker? MarkerOf(IServiceProvider services)
    {
        try
        {
            return services.GetService<ScopeMarker>();
        }
        catch (Exception error) when (error is not ObjectDisposedException)
        {
            return null;
        }
    }

    private sealed class ScopeMarker;
}
