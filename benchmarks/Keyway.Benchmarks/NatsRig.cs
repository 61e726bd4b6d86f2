using System.Diagnostics;
using System.Text.RegularExpressions;
using Keyway.Nats;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using NATS.Client.Core;

namespace Keyway.Benchmarks;

/// <summary>A nats-server on loopback, with a connection for each party.</summary>
internal sealed partial class NatsRig : IDisposable
{
    private readonly DirectoryInfo _store = Directory.CreateTempSubdirectory("keyway-");
    private readonly Process _server;
    private readonly string _url;

    // The client holds subscriptions weakly.
    private readonly List<IHostedService> _workers = [];

    public NatsRig(bool withJetStream = false)
    {
        string[] jetStream = withJetStream ? ["-js", "-sd", _store.FullName] : [];
        _server = Process.Start(
            new ProcessStartInfo("nats-server", ["-a", "127.0.0.1", "-p", "-1", .. jetStream])
            {
                RedirectStandardError = true,
            }
        )!;
        AppDomain.CurrentDomain.UnhandledException += (_, _) => _server.Kill();
        Match found;
        while (
            !(
                found = Listening()
                    .Match(
                        _server.StandardError.ReadLine()
                            ?? throw new InvalidOperationException("nats-server did not start.")
                    )
            ).Success
        ) { }

        _url = "nats://" + found.Groups[1].Value;

        // The server would block once the pipe of its log is full.
        _ = _server.StandardError.ReadToEndAsync();
    }

    public NatsConnection Connect() => new(new() { Url = _url });

    public Task AddWorkerAsync(Action<DispatcherBuilder<Market>> configure, NatsWorkerOptions options)
    {
        HostApplicationBuilder builder = Host.CreateEmptyApplicationBuilder(null);
        builder.Services.AddSingleton<INatsConnection>(Connect()).AddMarket(configure).AddNatsWorker<Market>(options);
        _workers.Add(builder.Build().Services.GetRequiredService<IHostedService>());
        return _workers[^1].StartAsync(default);
    }

    public void Dispose()
    {
        _server.Kill();
        _server.WaitForExit();
        _store.Delete(recursive: true);
    }

    [GeneratedRegex(@"client connections on (\S+)")]
    private static partial Regex Listening();
}
