using System.Text.Json.Serialization;
using Keyway;
using Keyway.Nats;
using NATS.Client.Core;

await using var nats = new NatsConnection(new() { Url = args[0] });
HostApplicationBuilder builder = Host.CreateEmptyApplicationBuilder(null);
builder
    .Services.AddSingleton<INatsConnection>(nats)
    .AddSums()
    .AddNatsWorker<Sums>(new() { Durable = true, RetryDelays = [] });
using IHost host = builder.Build();
await host.StartAsync();

Console.WriteLine(await nats.CreateDispatcher<Sums>().SendAsync(Sums.Halve, 84));
var queue = host.Services.GetRequiredService<NatsQueue<Sums>>();
await queue.EnqueueAsync(new SumsMessage.Halve(7));
while (!await queue.ReadDeadLettersAsync().AnyAsync())
{
    await Task.Delay(20);
}

Console.WriteLine((await queue.ReadDeadLettersAsync().SingleAsync()).Reason);
await host.StopAsync();

[Schema(JsonContext = typeof(SumsJson))]
internal sealed partial class Sums;

[Path<Sums>]
internal sealed class Halves
{
    public int Halve(int number) => number % 2 == 0 ? number / 2 : throw new FailureException("odd", "No half.");
}

[JsonSerializable(typeof(int))]
internal sealed partial class SumsJson : JsonSerializerContext;
