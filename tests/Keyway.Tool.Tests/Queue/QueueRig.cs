using System.Diagnostics;
using System.Text;
using System.Text.Json.Nodes;
using Keyway.Nats;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using NATS.Client.Core;
using NATS.Client.JetStream;
using NATS.Client.JetStream.Models;

namespace Keyway.Tool.Tests.Queue;

/// <summary>A server, ways to fill its streams, and <c>keyway queue</c> pointed at it.</summary>
internal sealed class QueueRig(NatsServer server) : IAsyncDisposable
{
    private readonly NatsConnection _client = new(new() { Url = server.Url, ConnectTimeout = Patience.Limit });
    private readonly List<IHost> _workers = [];

    public NatsJSContext JetStream => field ??= new(_client);

    public NatsQueue<Mill> Queue => field ??= new(_client);

    /// <summary>Describes a run that sees none of the developer's own NATS settings.</summary>
    public static ProcessStartInfo Describe(params string[] arguments)
    {
        ProcessStartInfo start = Command.Describe("dotnet", [Command.Built("Keyway.Tool"), "queue", .. arguments]);
        foreach (string name in start.Environment.Keys.Where(IsNatsSetting).ToList())
        {
            start.Environment.Remove(name);
        }

        return start;

        static bool IsNatsSetting(string name) => name.StartsWith("NATS_", StringComparison.Ordinal);
    }

    public static Task<Command> KeywayAsync(params string[] arguments) => Command.RunAsync(Describe(arguments));

    public static void AssertError(string expected, Command run)
    {
        Assert.Contains(expected, run.Error, StringComparison.Ordinal);
        Assert.StartsWith("keyway: error: ", run.Error, StringComparison.Ordinal);
        Assert.Equal(1, run.ExitCode);
    }

    public ProcessStartInfo DescribeRun(params string[] arguments) => Describe([.. arguments, "-s", server.Url]);

    public Task<Command> RunAsync(params string[] arguments) => Command.RunAsync(DescribeRun(arguments));

    public async Task<JsonNode[]> JsonAsync(params string[] arguments)
    {
        Command run = (await RunAsync([.. arguments, "--json"])).AssertSuccess();
        return [.. run.Lines.Select(line => JsonNode.Parse(line)!)];
    }

    public async Task<long[]> ListIdsAsync(params string[] arguments) =>
        [.. (await JsonAsync(["list", .. arguments])).Select(letter => (long)letter["id"]!)];

    /// <summary>Creates the stream of a subject such as <c>mill.dead</c>, as Keyway would.</summary>
    public async Task<INatsJSStream> CreateStreamAsync(string root)
    {
        bool isQueue = root.EndsWith(".queue", StringComparison.Ordinal);
        var config = new StreamConfig(root.Replace('.', '~'), [$"{root}.>"])
        {
            Retention = isQueue ? StreamConfigRetention.Workqueue : StreamConfigRetention.Limits,
        };
        return await JetStream.CreateStreamAsync(config);
    }

    public async Task StoreAsync(string subject, byte[] content, NatsHeaders? headers = null) =>
        (await JetStream.PublishAsync(subject, content, headers: headers)).EnsureSuccess();

    /// <summary>Stores a dead letter of the mill.</summary>
    public Task BuryAsync(string nameTokens, string? service = null)
    {
        NatsHeaders headers = new() { ["Keyway-Reason"] = "Jammed.", ["Keyway-Attempts"] = "2" };
        if (service is not null)
        {
            headers["Keyway-Service"] = service;
        }

        return StoreAsync($"mill.dead.{nameTokens}", Encoding.UTF8.GetBytes("\"rye\""), headers);
    }

    public async Task<long> CountAsync(string stream) => (await JetStream.GetStreamAsync(stream)).Info.State.Messages;

    public async Task UntilDeadAsync(int count)
    {
        using var patience = new CancellationTokenSource(Patience.Limit);
        while (await CountAsync("mill~dead") < count)
        {
            await Task.Delay(20, patience.Token);
        }
    }

    /// <summary>Starts a worker that gives a message up at its first failure.</summary>
    public async Task AddWorkerAsync(Miller miller, string service)
    {
        HostApplicationBuilder builder = Host.CreateEmptyApplicationBuilder(null);
        builder.Services.AddSingleton<INatsConnection>(_client);
        builder.Services.AddNatsDispatcher<Mill>(mill =>
            mill.Handle<ISacks>(Implementation.Of(miller)).Handle<ISackEvents>(Implementation.Of(miller))
        );
        builder.Services.AddNatsWorker<Mill>(
            new()
            {
                Durable = true,
                Service = service,
                RetryDelays = [],
            }
        );
        _workers.Add(builder.Build());
        await _workers[^1].StartAsync().Soon();
    }

    public async ValueTask DisposeAsync()
    {
        foreach (IHost worker in _workers)
        {
            await ((IAsyncDisposable)worker).DisposeAsync().Soon();
        }

        await _client.DisposeAsync();
        await server.DisposeAsync();
    }
}
