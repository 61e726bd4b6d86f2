using System.Diagnostics;
using Microsoft.Extensions.DependencyInjection;

namespace Keyway;

/// <summary>
/// The application's dependency injection container, with its list of registrations. Lifetimes are read from that
/// list, and not from what Keyway registered. So a later registration, such as a test's fake, keeps its own lifetime.
/// </summary>
[DebuggerNonUserCode]
[StackTraceHidden]
internal sealed class ApplicationContainer(IServiceProvider root, IList<ServiceDescriptor> registrations)
{
    /// <summary>Stands in where a dispatcher was made with no container. It has no services.</summary>
    public static readonly ApplicationContainer None = new(new NoServices(), []);

    // Null for Microsoft's container. It has one provider for each scope, and no registration outside the list.
    private readonly ContainerProbe? _probe = root is NoServices || IsMicrosofts(root) ? null : new(root);

    /// <summary>False only for <see cref="None"/>.</summary>
    public bool Exists => this != None;

    /// <summary>The services outside any scope.</summary>
    public IServiceProvider Root => root;

    private IServiceScopeFactory Scopes => field ??= root.GetRequiredService<IServiceScopeFactory>();

    public AsyncServiceScope CreateScope() => Scopes.CreateAsyncScope();

    /// <summary>Whether the services stand outside any scope.</summary>
    public bool IsRoot(IServiceProvider services) =>
        services == root || (_probe is not null && _probe.IsRoot(services));

    public bool IsRegistered(Type type) =>
        registrations.Any(registration => Provides(registration, type)) || (_probe is not null && _probe.Has(type));

    /// <summary>
    /// Whether the last registration of a type, which is the one that the container uses, is a singleton.
    /// A type that is not listed gives false, because a third-party container may have it with any lifetime.
    /// </summary>
    public bool IsSingleton(Type type)
    {
        for (int i = registrations.Count - 1; i >= 0; i--)
        {
            if (Provides(registrations[i], type))
            {
                return registrations[i].Lifetime == ServiceLifetime.Singleton
                    && ConfirmsSingletons(services => [services.Require(type)]);
            }
        }

        return false;
    }

    /// <summary>Whether a type is registered, and each of its registrations is a singleton.</summary>
    public bool AreAllSingletons(ActionInfo action)
    {
        ServiceDescriptor[] matches = [.. registrations.Where(registration => Provides(registration, action.PathType))];
        return matches.Length > 0
            && matches.All(match => match.Lifetime == ServiceLifetime.Singleton)
            && ConfirmsSingletons(services => (object[])action.ResolveHandler(services));
    }

    /// <summary>Whether the container too treats as singletons the services that the list says are.</summary>
    public bool ConfirmsSingletons(Func<IServiceProvider, IEnumerable<object>> resolve) =>
        _probe is null || _probe.AreSharedByScopes(resolve);

    private static bool IsMicrosofts(IServiceProvider root) =>
        root.GetType().Namespace == "Microsoft.Extensions.DependencyInjection.ServiceLookup";

    private static bool Provides(ServiceDescriptor registration, Type type) =>
        !registration.IsKeyedService && registration.ServiceType == type;

    private sealed class NoServices : IServiceProvider
    {
        public object? GetService(Type serviceType) => null;
    }
}
