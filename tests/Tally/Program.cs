using Keyway.Nats;
using Keyway.Testing;
using NATS.Client.Core;

// A durable worker, as a process that tests can kill. It prints each number that it has handled.
HostApplicationBuilder builder = Host.CreateEmptyApplicationBuilder(null);
builder.Services.AddSingleton<INatsConnection>(_ => new NatsConnection(
    new() { Url = args[0], ReconnectWaitMin = TimeSpan.FromMilliseconds(100) }
));
builder
    .Services.AddTally()
    .AddNatsWorker<Tally>(
        new NatsWorkerOptions
        {
            Durable = true,
            MaxConcurrentCalls = 16,
            ClaimTimeout = TimeSpan.FromSeconds(3),
            RetryDelays = [TimeSpan.FromMilliseconds(50), TimeSpan.FromMilliseconds(100)],
        }
    );
await builder.Build().RunAsync();
