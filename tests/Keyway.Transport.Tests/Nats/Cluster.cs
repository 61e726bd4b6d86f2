using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using NATS.Client.Core;

namespace Keyway.Transport.Tests;

/// <summary>One server or several, and workers that each have a host and a connection of their own.</summary>
internal sealed class Cluster(params NatsServer[] nodes) : IAsyncDisposable
{
    private readonly List<IHost> _hosts = [];

    public NatsServer Server => nodes[0];

    public IReadOnlyList<NatsServer> Nodes => nodes;

    /// <summary>The options of the client's connection, and by default of each host's.</summary>
    public NatsOpts Options { get; } =
        new()
        {
            Url = string.Join(',', nodes.Select(node => node.Url)),
            ReconnectWaitMin = TimeSpan.FromMilliseconds(50),
            ConnectTimeout = Patience.Limit,
        };

    public NatsConnection Client => field ??= new NatsConnection(Options);

    public LogBook Log { get; } = new();

    public static async Task<Cluster> StartAsync(bool withJetStream = true) =>
        new(await NatsServer.StartAsync(withJetStream));

    public static async Task<Cluster> StartAsync(NatsRelease release, bool withJetStream = true) =>
        new(await NatsServer.StartAsync(release, withJetStream));

    /// <summary>Waits for something that has no signal of its own.</summary>
    public static async Task UntilAsync(Func<Task<bool>> condition)
    {
        using var patience = new CancellationTokenSource(Patience.Limit);
        while (!await condition())
        {
            await Task.Delay(20, patience.Token);
        }
    }

    public static Task UntilAsync(Func<bool> condition) => UntilAsync(() => Task.FromResult(condition()));

    public async Task<IHost> AddHostAsync(Action<IServiceCollection> services, NatsOpts? connection = null)
    {
        HostApplicationBuilder builder = Host.CreateEmptyApplicationBuilder(null);
        builder.Logging.AddProvider(Log);
        services(builder.Services.AddSingleton<INatsConnection>(_ => new NatsConnection(connection ?? Options)));
        _hosts.Add(builder.Build());
        await _hosts[^1].StartAsync().Soon();
        return _hosts[^1];
    }

    /// <summary>A worker of the post office that has only the given handlers.</summary>
    public Task<IHost> AddWorkerAsync(
        Action<DispatcherBuilder<Post>> handlers,
        NatsWorkerOptions? options = null,
        NatsOpts? connection = null
    ) =>
        AddHostAsync(
            services =>
                services
                    .AddNatsDispatcher(handlers, options)
                    .AddNatsWorker<Post>(options)
                    .AddHealthChecks()
                    .AddNatsCheck(),
            connection
        );

    public async ValueTask DisposeAsync()
    {
        foreach (IHost host in _hosts)
        {
            await ((IAsyncDisposable)host).DisposeAsync().Soon();
        }

        await Client.DisposeAsync();
        foreach (NatsServer node in nodes)
        {
            await node.DisposeAsync();
        }
    }
}
