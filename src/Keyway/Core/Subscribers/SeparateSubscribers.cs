using System.Diagnostics;
using Microsoft.Extensions.DependencyInjection;

namespace Keyway;

/// <summary>
/// Builds the subscribers that are registered by hand one by one, when the container has failed to build them together.
/// A container gives all registrations of a type or none, so this class builds them from their descriptions, and keeps
/// each for its lifetime.
/// </summary>
/// <param name="container">The application's container.</param>
/// <param name="registrations">The registrations of the events interface, in their order.</param>
[DebuggerNonUserCode]
[StackTraceHidden]
internal sealed class SeparateSubscribers<TPath>(ApplicationContainer container, ServiceDescriptor[] registrations)
    where TPath : class
{
    private readonly Lock _lock = new();

    // By registration: the singleton that gets the events. It is the first that was seen, whoever built it.
    private readonly TPath?[] _singletons = new TPath?[registrations.Length];

    // True once the container has given the very singletons above, which it then does for good.
    private volatile bool _agreesWithContainer;

    /// <summary>
    /// Notes the singletons among the subscribers that the container has built. If this class has built one of them
    /// before, the earlier instance takes its place, so that one instance gets all events.
    /// </summary>
    public TPath[] Reconcile(TPath[] resolved)
    {
        bool matchesRegistrations = resolved.Length == registrations.Length;
        if (_agreesWithContainer || !matchesRegistrations)
        {
            return resolved;
        }

        TPath[] reconciled = [.. resolved];
        lock (_lock)
        {
            for (int i = 0; i < resolved.Length; i++)
            {
                if (registrations[i].Lifetime == ServiceLifetime.Singleton)
                {
                    reconciled[i] = _singletons[i] ??= resolved[i];
                }
            }
        }

        _agreesWithContainer = reconciled.SequenceEqual(resolved, ReferenceEqualityComparer.Instance);
        return reconciled;
    }

    /// <param name="services">The call's scope.</param>
    /// <param name="errorOfContainer">Why the container could not build the subscribers together.</param>
    public BuiltSubscribers<TPath> Build(IServiceProvider services, Exception errorOfContainer)
    {
        // This throws if the scope is disposed. That is no subscriber's fault, and none should run.
        _ = services.GetService<IServiceScopeFactory>();

        List<TPath> built = [];
        List<Exception> failures = [];
        for (int i = 0; i < registrations.Length; i++)
        {
            try
            {
                if (Get(i, services) is { } subscriber)
                {
                    built.Add(subscriber);
                }
            }
            catch (Exception error)
            {
                failures.Add(error);
            }
        }

        // The fault has passed, or is in a subscriber that only a third-party container knows of.
        if (failures.Count == 0)
        {
            failures.Add(errorOfContainer);
        }

        return new([.. built], failures);
    }

    private TPath? Get(int index, IServiceProvider services)
    {
        ServiceDescriptor registration = registrations[index];
        if (registration.ImplementationInstance is { } instance)
        {
            // Lamar keeps descriptions of its own here, which are no subscribers.
            return instance as TPath;
        }

        // The last registration is the one that a container gives alone.
        if (index == registrations.Length - 1 && container.ListsAllRegistrations)
        {
            return services.GetService<TPath>();
        }

        switch (registration.Lifetime)
        {
            case ServiceLifetime.Singleton:
                lock (_lock)
                {
                    return _singletons[index] ??= (TPath?)OwnInstances.Create(registration, container.Root);
                }

            case ServiceLifetime.Scoped:
                return (TPath?)OwnInstances.OnePerScope(registration, services);

            default:
                return (TPath?)OwnInstances.Create(registration, services);
        }
    }
}
