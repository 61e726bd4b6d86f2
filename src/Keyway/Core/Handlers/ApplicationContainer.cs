using System.Collections.Concurrent;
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

    /// <summary>False for a third-party container, which may have registrations that the list lacks.</summary>
    public bool ListsAllRegistrations => _probe is null;

    private ListedSubscriber[] Listed => field ??= Exists ? [.. root.GetServices<ListedSubscriber>()] : [];

    // By events interface. It is made at the first event, so that a schema with no events does not pay for it.
    private ConcurrentDictionary<Type, object> SubscriberSources =>
        LazyInitializer.EnsureInitialized(ref field, () => []);

    private IServiceScopeFactory Scopes => field ??= root.GetRequiredService<IServiceScopeFactory>();

    public AsyncServiceScope CreateScope() => Scopes.CreateAsyncScope();

    /// <summary>Whether the services stand outside any scope.</summary>
    public bool IsRoot(IServiceProvider services) =>
        services == root || (_probe is not null && _probe.IsRoot(services));

    public ServiceDescriptor[] RegistrationsOf(Type type) =>
        [.. registrations.Where(registration => Provides(registration, type))];

    public IEnumerable<ServiceDescriptor> KeyedRegistrationsOf(Type type) =>
        registrations.Where(registration => registration.IsKeyedService && registration.ServiceType == type);

    /// <summary>Whether an events interface has a subscriber here, however that was registered.</summary>
    public bool HasSubscribers(Type eventsInterface) =>
        RegistrationsOf(eventsInterface).Length > 0
        || SubscribersListedFor(eventsInterface).Any()
        || (_probe is not null && _probe.Has(eventsInterface));

    /// <summary>The classes that generated methods have listed for an events interface, in that order.</summary>
    public IEnumerable<Type> SubscribersListedFor(Type eventsInterface) =>
        Listed.Where(listed => listed.EventsInterface == eventsInterface).Select(listed => listed.Class);

    /// <summary>The source of an interface's subscribers. All events of the interface share it.</summary>
    public SubscriberSource<TPath> SubscribersOf<TPath>()
        where TPath : class
    {
        return (SubscriberSource<TPath>)
            SubscriberSources.GetOrAdd(typeof(TPath), _ => new SubscriberSource<TPath>(this));
    }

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
