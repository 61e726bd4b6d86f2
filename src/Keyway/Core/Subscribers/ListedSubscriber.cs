using System.Diagnostics.CodeAnalysis;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;

namespace Keyway;

/// <summary>
/// Notes in a container that an assembly's generated method, such as <c>AddBillingSubscribers</c>, has listed a class
/// as a subscriber. The class is not registered as the events interface. The user may register it that way too, perhaps
/// later and with a factory, and only the built subscribers show that it would then run twice.
/// </summary>
/// <param name="eventsInterface">The events interface.</param>
/// <param name="subscriberClass">The class, which is registered as itself.</param>
internal sealed class ListedSubscriber(Type eventsInterface, Type subscriberClass)
{
    public Type EventsInterface => eventsInterface;

    public Type Class => subscriberClass;

    public static void AddTo(
        IServiceCollection services,
        [DynamicallyAccessedMembers(DynamicallyAccessedMemberTypes.PublicConstructors)] Type subscriberClass,
        Type[] eventsInterfaces,
        ServiceLifetime lifetime
    )
    {
        services.TryAdd(new ClassRegistration(subscriberClass, lifetime));
        foreach (Type eventsInterface in eventsInterfaces)
        {
            services.AddSingleton(new ListedSubscriber(eventsInterface, subscriberClass));
        }
    }

    /// <summary>
    /// The registration of a listed class. It has a factory, so that a container that validates its registrations does
    /// not refuse a class that the user builds by hand, with arguments that are no services.
    /// </summary>
    public sealed class ClassRegistration(
        [DynamicallyAccessedMembers(DynamicallyAccessedMemberTypes.PublicConstructors)] Type type,
        ServiceLifetime lifetime
    ) : ServiceDescriptor(type, services => ActivatorUtilities.CreateInstance(services, type), lifetime);
}
