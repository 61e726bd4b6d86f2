using Microsoft.Extensions.DependencyInjection;

namespace Keyway.Tests;

/// <summary>Builds the office with and without a container.</summary>
public abstract class OfficeTests
{
    protected Journal Journal { get; } = new();

    protected OfficeHandlers Table() =>
        new()
        {
            Desk = new Desk(new Session(Journal), new Journal()),
            Mail = new Post(),
            Broken = (Broken)System.Runtime.CompilerServices.RuntimeHelpers.GetUninitializedObject(typeof(Broken)),
        };

    protected ServiceProvider Container(
        Action<DispatcherBuilder<Office>>? configure = null,
        Action<IServiceCollection>? then = null
    )
    {
        IServiceCollection services = new ServiceCollection()
            .AddSingleton(Journal)
            .AddScoped<Session>()
            .AddOffice(new() { Mail = Implementation.Of<Post>() }, configure);
        then?.Invoke(services);
        return services.BuildServiceProvider(
            new ServiceProviderOptions { ValidateScopes = true, ValidateOnBuild = true }
        );
    }

    protected static Dispatcher<Office> In(IServiceProvider services) =>
        services.GetRequiredService<Dispatcher<Office>>();
}
