using System.Diagnostics.CodeAnalysis;
using Microsoft.Extensions.DependencyInjection;

namespace Keyway;

/// <summary>
/// Says how to get the handler of a path type. A module can hand one out as its path interface, and keep the class internal.
/// Made by <see cref="Implementation"/>.
/// </summary>
/// <typeparam name="TPath">The path type.</typeparam>
public interface IImplementation<out TPath>
    where TPath : class
{
    internal Implementation Value { get; }
}

/// <summary>Creates the entries of a table of implementations.</summary>
public abstract class Implementation
{
    private Implementation() { }

    internal object? Instance { get; private init; }

    [DynamicallyAccessedMembers(DynamicallyAccessedMemberTypes.PublicConstructors)]
    private Type? Class { get; init; }

    private Func<IServiceProvider, object>? Factory { get; init; }

    private ServiceLifetime? Lifetime { get; init; }

    /// <summary>A class that the container builds.</summary>
    /// <typeparam name="THandler">The class.</typeparam>
    /// <param name="lifetime">Its lifetime; by default the dispatcher's, which is scoped.</param>
    public static IImplementation<THandler> Of<
        [DynamicallyAccessedMembers(DynamicallyAccessedMemberTypes.PublicConstructors)] THandler
    >(ServiceLifetime? lifetime = null)
        where THandler : class => new Typed<THandler> { Class = typeof(THandler), Lifetime = lifetime };

    /// <summary>One instance for all calls.</summary>
    /// <typeparam name="THandler">Its type.</typeparam>
    /// <param name="instance">The handler.</param>
    public static IImplementation<THandler> Of<THandler>(THandler instance)
        where THandler : class =>
        new Typed<THandler> { Instance = instance ?? throw new ArgumentNullException(nameof(instance)) };

    /// <summary>What a function makes from the container's services.</summary>
    /// <typeparam name="THandler">Its type.</typeparam>
    /// <param name="factory">Makes the handler.</param>
    /// <param name="lifetime">Its lifetime; by default the dispatcher's, which is scoped.</param>
    public static IImplementation<THandler> From<THandler>(
        Func<IServiceProvider, THandler> factory,
        ServiceLifetime? lifetime = null
    )
        where THandler : class =>
        new Typed<THandler>
        {
            Factory = factory ?? throw new ArgumentNullException(nameof(factory)),
            Lifetime = lifetime,
        };

    /// <summary>The registration. One that stands apart has this implementation as its key, so it is not one among an event's subscribers.</summary>
    internal ServiceDescriptor Describe(Type pathType, ServiceLifetime defaultLifetime, bool isApart = false)
    {
        object? key = isApart ? this : null;
        return Instance is not null ? new(pathType, key, Instance)
            : Class is not null ? new(pathType, key, Class, Lifetime ?? defaultLifetime)
            : new(pathType, key, (services, _) => Factory!(services), Lifetime ?? defaultLifetime);
    }

    private sealed class Typed<THandler> : Implementation, IImplementation<THandler>
        where THandler : class
    {
        Implementation IImplementation<THandler>.Value => this;
    }
}
