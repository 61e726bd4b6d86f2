using Keyway.Nats;
using Keyway.Testing;
using NATS.Client.Core;

// A durable worker, as a process that tests can kill. It prints each number that it has handled.
IConfiguration arguments = new ConfigurationBuilder().AddCommandLine(args).Build();
var connection = new NatsOpts { Url = arguments["url"]!, ReconnectWaitMin = TimeSpan.FromMilliseconds(100) };
var options = new NatsWorkerOptions
{
    Durable = true,
    MaxConcurrentCalls = 16,
    Replicas = arguments.GetValue<int>("replicas"),
    ClaimTimeout = arguments.GetValue<TimeSpan>("claim-timeout"),
    RetryDelays = [TimeSpan.FromMilliseconds(50), TimeSpan.FromMilliseconds(100)],
};

HostApplicationBuilder builder = Host.CreateEmptyApplicationBuilder(null);
builder.Services.AddSingleton<INatsConnection>(_ => new NatsConnection(connection));
builder.Services.AddTally().AddNatsWorker<Tally>(options);
IHost host = builder.Build();
await host.StartAsync();
Console.WriteLine(Counter.Started);
await host.WaitForShutdownAsync();
