using System.Security.Claims;
using Microsoft.Extensions.DependencyInjection;

namespace Keyway.Transport.Tests;

/// <summary>Gives each test a server of its own, on which it can start a worker of the <see cref="Depot"/>.</summary>
public abstract class DepotTests(NatsRelease release = NatsRelease.Installed) : IAsyncLifetime
{
    private static readonly NatsWorkerOptions TwoAttempts = new()
    {
        Durable = true,
        RetryDelays = [TimeSpan.FromMilliseconds(10)],

        // With one slot, a call that failed to give its slot back would block the next call.
        MaxConcurrentCalls = 1,
    };

    private protected Cluster Cluster { get; private set; } = null!;

    private protected Witness Witness { get; } = new();

    private protected ParcelDesk Desk => field ??= new ParcelDesk(CallerInfo.Current, Witness);

    public async ValueTask InitializeAsync() => Cluster = await Cluster.StartAsync(release);

    public ValueTask DisposeAsync()
    {
        GC.SuppressFinalize(this);
        return Cluster?.DisposeAsync() ?? default;
    }

    private protected Task AddWorkerAsync(Action<IServiceCollection>? configure = null)
    {
        return Cluster.AddHostAsync(services =>
        {
            services.AddSingleton<IParcelEvents>(Desk);
            services.AddNatsDispatcher<Depot>(depot => depot.Handle<IParcels>(Implementation.Of(Desk)));
            services.AddNatsWorker<Depot>(TwoAttempts);
            configure?.Invoke(services);
        });
    }

    private protected Task AddAuthorizingWorkerAsync(
        Func<IReadOnlyDictionary<string, string>, ClaimsPrincipal?> findUser
    )
    {
        return AddWorkerAsync(services =>
            services.AddCallerAuthorization((headers, _) => ValueTask.FromResult(findUser(headers)))
        );
    }
}
