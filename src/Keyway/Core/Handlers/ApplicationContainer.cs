using System.Diagnostics;
using Microsoft.Extensions.DependencyInjection;

namespace Keyway;

/// <summary>
/// The application's container, with its registrations. Lifetimes are read from those, and not from what Keyway
/// registered, so that a later registration (a test's fake, say) is honoured with its own lifetime.
/// </summary>
[DebuggerNonUserCode]
[StackTraceHidden]
internal sealed class Container(IServiceProvider root, IList<ServiceDescriptor> registrations)
{
    public static readonly Container None = new(new NoServices(), []);

    public IServiceProvider Root => root;

    private IServiceScopeFactory Scopes => field ??= root.GetRequiredService<IServiceScopeFactory>();

    public static object Get(IServiceProvider services, Type type) =>
        services.GetService(type) ?? services.GetRequiredService(type);

    public AsyncServiceScope CreateScope() => Scopes.CreateAsyncScope();

    public bool Has(Type type) =>
        registrations.Any(registration => !registration.IsKeyedService && registration.ServiceType == type);

    /// <summary>Whether the registration that wins is a singleton; with <paramref name="all"/>, whether every one is.</summary>
    public bool IsSingleton(Type type, bool all)
    {
        bool isRegistered = false;
        for (int i = registrations.Count - 1; i >= 0 && (all || !isRegistered); i--)
        {
            if (registrations[i] is { IsKeyedService: false } registration && registration.ServiceType == type)
            {
                isRegistered = true;
                if (registration.Lifetime != ServiceLifetime.Singleton)
                {
                    return false;
                }
            }
        }

        // What is not listed may be registered with another container, by any lifetime.
        return isRegistered;
    }

    private sealed class NoServices : IServiceProvider
    {
        public object? GetService(Type serviceType) => null;
    }
}
