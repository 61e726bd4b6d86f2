using System.Diagnostics;
using Microsoft.Extensions.DependencyInjection;

namespace Keyway;

/// <summary>The subscribers for one raising of an event.</summary>
/// <param name="Built">Those that could be built, in the order in which they run.</param>
/// <param name="Failures">Why the others could not be built. It is null if there are no others.</param>
internal readonly record struct BuiltSubscribers<TPath>(TPath[] Built, List<Exception>? Failures);

/// <summary>
/// Gets the subscribers of one events interface from a container: first those that are registered by hand, and then
/// each <see cref="ListedSubscriber"/> that is not among those.
/// </summary>
[DebuggerNonUserCode]
[StackTraceHidden]
internal sealed class SubscriberSource<TPath>
    where TPath : class
{
    private readonly ApplicationContainer _container;
    private readonly ServiceDescriptor[] _registrations;
    private readonly SeparateSubscribers<TPath> _separately;
    private readonly Type[] _listed;

    public SubscriberSource(ApplicationContainer container)
    {
        _container = container;
        _registrations = container.RegistrationsOf(typeof(TPath));
        _separately = new(container, _registrations);

        Type[] listed = [.. container.SubscribersListedFor(typeof(TPath))];
        _listed = [.. listed.Except(ClassesRegisteredByHand(listed)).OfType<Type>()];
    }

    /// <summary>Whether there are subscribers, and the same instances serve every call.</summary>
    public bool AreAllSingletons()
    {
        bool hasAny = _registrations.Length > 0 || _listed.Length > 0;
        return hasAny
            && _registrations.All(registration => registration.Lifetime == ServiceLifetime.Singleton)
            && _listed.All(_container.IsSingleton)
            && _container.ConfirmsSingletons(ResolveTogether);
    }

    public BuiltSubscribers<TPath> Build(IServiceProvider services)
    {
        BuiltSubscribers<TPath> byHand = BuildRegistered(services);
        return _listed.Length == 0 ? byHand : AddListed(byHand, services);
    }

    /// <summary>The classes that the registrations show. A factory shows none, and gives null.</summary>
    private IEnumerable<Type?> ClassesRegisteredByHand(Type[] listed)
    {
        Type?[] classes = [.. _registrations.Select(ClassOf)];

        // A decorator is never listed. It takes the subscriber that it wraps by a service key, as those of Scrutor do.
        bool mayHaveDecorator = classes.Except(listed).Any();
        return mayHaveDecorator
            ? classes.Concat(_container.KeyedRegistrationsOf(typeof(TPath)).Select(ClassOf))
            : classes;
    }

    private static Type? ClassOf(ServiceDescriptor registration)
    {
        if (registration.IsKeyedService)
        {
            return registration.KeyedImplementationType ?? registration.KeyedImplementationInstance?.GetType();
        }

        return registration.ImplementationType ?? registration.ImplementationInstance?.GetType();
    }

    private BuiltSubscribers<TPath> BuildRegistered(IServiceProvider services)
    {
        try
        {
            return new(_separately.Reconcile(ResolveTogether(services)), Failures: null);
        }
        catch (Exception error)
        {
            return _separately.Build(services, error);
        }
    }

    private BuiltSubscribers<TPath> AddListed(BuiltSubscribers<TPath> byHand, IServiceProvider services)
    {
        var all = new TPath[byHand.Built.Length + _listed.Length];
        byHand.Built.CopyTo(all, 0);
        int count = byHand.Built.Length;
        List<Exception>? failures = byHand.Failures;

        foreach (Type listed in _listed)
        {
            if (HasInstanceOf(listed, byHand.Built))
            {
                continue;
            }

            try
            {
                all[count] = (TPath)services.Require(listed);
                count++;
            }
            catch (Exception error)
            {
                failures ??= [];
                failures.Add(error);
            }
        }

        Array.Resize(ref all, count);
        return new(all, failures);
    }

    private static bool HasInstanceOf(Type type, TPath[] subscribers)
    {
        foreach (TPath subscriber in subscribers)
        {
            if (subscriber?.GetType() == type)
            {
                return true;
            }
        }

        return false;
    }

    private static TPath[] ResolveTogether(IServiceProvider services)
    {
        var subscribers = (IEnumerable<TPath>)services.Require(typeof(IEnumerable<TPath>));
        return subscribers as TPath[] ?? [.. subscribers];
    }
}
