using System.ComponentModel;
using System.Diagnostics.CodeAnalysis;
using Microsoft.Extensions.DependencyInjection;

namespace Keyway.CompilerServices;

/// <summary>Registers a schema's dispatcher and its path types. Not for use by hand.</summary>
/// <typeparam name="TSchema">The schema.</typeparam>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class SchemaRegistration<TSchema>
    where TSchema : ISchema<TSchema>
{
    private readonly IServiceCollection _services;
    private readonly DispatcherBuilder<TSchema> _builder;
    private readonly HashSet<Type> _registered = [];

    /// <summary>Registers the dispatcher.</summary>
    /// <param name="services">The application's services.</param>
    /// <param name="configure">The user's set-up.</param>
    public SchemaRegistration(IServiceCollection services, Action<DispatcherBuilder<TSchema>>? configure)
    {
        _services = services;
        _builder = services.AddDispatcher(configure, createDestination: null);

        // The registered types are listed once. TryAdd would search all registrations again for each path type.
        foreach (ServiceDescriptor service in services)
        {
            // A path class may be a subscriber too. Its generated registration as one is not the user's choice.
            if (!service.IsKeyedService && service is not ListedSubscriber.ClassRegistration)
            {
                _registered.Add(service.ServiceType);
            }
        }
    }

    /// <summary>Registers a path class, unless the user has registered it already.</summary>
    /// <param name="pathClass">The class.</param>
    public void Add([DynamicallyAccessedMembers(DynamicallyAccessedMemberTypes.PublicConstructors)] Type pathClass)
    {
        if (!_registered.Contains(pathClass))
        {
            _services.Add(new ServiceDescriptor(pathClass, pathClass, _builder.DefaultLifetime));
        }
    }

    /// <summary>
    /// Registers the implementation of a path interface, unless the user's set-up has replaced it. The user names the
    /// implementations in a generated object, such as <c>ShopImplementations</c>, which has a property for each path
    /// interface. The error for a null property calls that object "the table".
    /// </summary>
    /// <typeparam name="TPath">The interface.</typeparam>
    /// <param name="implementation">The value of that object's property for this interface.</param>
    public void Add<TPath>(IImplementation<TPath> implementation)
        where TPath : class
    {
        // The set-up has named a handler for this interface, and AddDispatcher has registered that one.
        if (_builder.PathHandlers.ContainsKey(typeof(TPath)))
        {
            return;
        }

        if (implementation is null)
        {
            throw new InvalidOperationException($"The table holds null for {TypeNames.Of(typeof(TPath))}.");
        }

        _services.Add(implementation.Value.ToRegistration(typeof(TPath), serviceKey: null, _builder.DefaultLifetime));
    }
}
