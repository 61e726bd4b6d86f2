using Autofac;
using Autofac.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;

namespace Keyway.Tests;

public enum ContainerKind
{
    Microsoft,
    Autofac,
    Lamar,

    /// <summary>Gives each factory a new provider, as Autofac does, and also refuses scoped services at its root.</summary>
    Strict,
}

/// <summary>Builds the same registrations with the containers of several makers.</summary>
internal static class Containers
{
    public static ServiceProvider Build(this IServiceCollection services) =>
        services.BuildServiceProvider(new ServiceProviderOptions { ValidateScopes = true, ValidateOnBuild = true });

    public static IServiceProvider Build(this IServiceCollection services, ContainerKind kind) =>
        kind switch
        {
            ContainerKind.Autofac => services.BuildAutofac(_ => { }),
            ContainerKind.Lamar => new Lamar.Container(services),
            ContainerKind.Strict => new ServiceCollection().Add(services.Select(WithNewProviders)).Build(),
            _ => services.Build(),
        };

    /// <summary>Builds with Autofac, and adds registrations that the service collection does not list.</summary>
    public static AutofacServiceProvider BuildAutofac(this IServiceCollection services, Action<ContainerBuilder> more)
    {
        var builder = new ContainerBuilder();
        builder.Populate(services);
        more(builder);
        return new AutofacServiceProvider(builder.Build());
    }

    private static ServiceDescriptor WithNewProviders(ServiceDescriptor service)
    {
        if (service.IsKeyedService || service.ImplementationFactory is not { } factory)
        {
            return service;
        }

        return new ServiceDescriptor(service.ServiceType, inner => factory(new Wrapper(inner)), service.Lifetime);
    }

    private sealed class Wrapper(IServiceProvider inner) : IServiceProvider
    {
        public object? GetService(Type serviceType) => inner.GetService(serviceType);
    }
}
