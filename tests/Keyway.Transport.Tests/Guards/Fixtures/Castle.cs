using Microsoft.Extensions.DependencyInjection;

namespace Keyway.Transport.Tests.Guards;

/// <summary>A schema with an action for each place where a guard can be written.</summary>
[Schema]
public sealed partial class Castle;

/// <summary>A content with no guard.</summary>
public sealed record Parcel;

/// <summary>Registers the handlers of <see cref="Castle"/>.</summary>
internal static class CastleStaff
{
    public static void AddTo(IServiceCollection services)
    {
        services.AddCastle(
            new()
            {
                AdminPath = Implementation.Of<AdminPorter>(),
                AdminHeir = Implementation.Of<AdminPorter>(),
                AdminMarkedPath = Implementation.Of<AdminPorter>(),
                LocalPath = Implementation.Of<LocalPorter>(),
                LocalHeir = Implementation.Of<LocalPorter>(),
                LocalMarkedPath = Implementation.Of<LocalPorter>(),
                OpenPath = Implementation.Of<TwoPathPorter>(),
                WrongAdminClass = Implementation.Of<WrongAdminClass>(),
                WrongLocalClass = Implementation.Of<WrongLocalClass>(ServiceLifetime.Singleton),
                WrongMethods = Implementation.Of<WrongMethods>(),
                WrongMarker = Implementation.Of<WrongMarker>(),
                WrongEnclosure = Implementation.Of<WrongEnclosure.Enclosed>(),
                WrongFromFactory = Implementation.From(MakeHandler),
            },
            WrongLambdas.Replace
        );
        services
            .AddScoped<ReplacedBySubclass, WrongSubclass>()
            .AddScoped<IAdminEvents, AdminSubscriber>()
            .AddScoped<ILocalEvents, LocalSubscriber>()
            .AddScoped<IOpenEvents, OpenSubscriber>()
            .AddScoped<IWrongAdminEvents, WrongAdminSubscriber>()
            .AddSingleton<IWrongLocalEvents, WrongLocalSubscriber>();
    }

    private static IWrongFromFactory MakeHandler(IServiceProvider services) =>
        new WrongFromFactory(services.GetRequiredService<Visits>());
}
