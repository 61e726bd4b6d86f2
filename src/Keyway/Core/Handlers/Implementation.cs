using System.Diagnostics.CodeAnalysis;
using Microsoft.Extensions.DependencyInjection;

namespace Keyway;

/// <summary>
/// Says how to get the object whose methods handle a path's actions, such as the class behind <c>IOrders</c>.
/// The methods of <see cref="Implementation"/> make it.
/// A module can hand out an <c>IImplementation&lt;IOrders&gt;</c>, and keep the class behind it internal.
/// </summary>
/// <typeparam name="TPath">The class or interface that declares the actions.</typeparam>
public interface IImplementation<out TPath>
    where TPath : class
{
    internal Implementation Value { get; }
}

/// <summary>
/// Creates the values that say which class implements a path's interface, as in
/// <c>new ShopImplementations { Billing = Implementation.Of&lt;CardBilling&gt;() }</c>.
/// </summary>
public abstract class Implementation
{
    private Implementation() { }

    /// <summary>
    /// The implementing object, if the user gave one. Otherwise null, and only a container can build the object.
    /// </summary>
    internal virtual object? Instance => null;

    /// <summary>A class that the container builds.</summary>
    /// <typeparam name="THandler">The class.</typeparam>
    /// <param name="lifetime">Its lifetime; by default the dispatcher's, which is scoped.</param>
    public static IImplementation<THandler> Of<
        [DynamicallyAccessedMembers(DynamicallyAccessedMemberTypes.PublicConstructors)] THandler
    >(ServiceLifetime? lifetime = null)
        where THandler : class => new OfClass<THandler>(lifetime);

    /// <summary>One instance for all calls.</summary>
    /// <typeparam name="THandler">Its type.</typeparam>
    /// <param name="instance">The handler.</param>
    public static IImplementation<THandler> Of<THandler>(THandler instance)
        where THandler : class
    {
        ArgumentNullException.ThrowIfNull(instance);
        return new OfInstance<THandler>(instance);
    }

    /// <summary>What a function makes from the container's services.</summary>
    /// <typeparam name="THandler">Its type.</typeparam>
    /// <param name="factory">Makes the handler.</param>
    /// <param name="lifetime">Its lifetime; by default the dispatcher's, which is scoped.</param>
    public static IImplementation<THandler> From<THandler>(
        Func<IServiceProvider, THandler> factory,
        ServiceLifetime? lifetime = null
    )
        where THandler : class
    {
        ArgumentNullException.ThrowIfNull(factory);
        return new OfFactory<THandler>(factory, lifetime);
    }

    /// <summary>Describes this implementation to a container.</summary>
    /// <param name="pathType">The service type to register it as.</param>
    /// <param name="serviceKey">The key of a keyed service, or null for an ordinary one.</param>
    /// <param name="defaultLifetime">The lifetime to use if the implementation has none of its own.</param>
    internal abstract ServiceDescriptor ToRegistration(
        Type pathType,
        object? serviceKey,
        ServiceLifetime defaultLifetime
    );

    private abstract class Typed<THandler> : Implementation, IImplementation<THandler>
        where THandler : class
    {
        Implementation IImplementation<THandler>.Value => this;
    }

    private sealed class OfClass<
        [DynamicallyAccessedMembers(DynamicallyAccessedMemberTypes.PublicConstructors)] THandler
    >(ServiceLifetime? lifetime) : Typed<THandler>
        where THandler : class
    {
        internal override ServiceDescriptor ToRegistration(
            Type pathType,
            object? serviceKey,
            ServiceLifetime defaultLifetime
        ) => new(pathType, serviceKey, typeof(THandler), lifetime ?? defaultLifetime);
    }

    private sealed class OfInstance<THandler>(THandler instance) : Typed<THandler>
        where THandler : class
    {
        internal override object Instance => instance;

        internal override ServiceDescriptor ToRegistration(
            Type pathType,
            object? serviceKey,
            ServiceLifetime defaultLifetime
        ) => new(pathType, serviceKey, instance);
    }

    private sealed class OfFactory<THandler>(Func<IServiceProvider, THandler> factory, ServiceLifetime? lifetime)
        : Typed<THandler>
        where THandler : class
    {
        internal override ServiceDescriptor ToRegistration(
            Type pathType,
            object? serviceKey,
            ServiceLifetime defaultLifetime
        ) => new(pathType, serviceKey, (services, _) => factory(services), lifetime ?? defaultLifetime);
    }
}
