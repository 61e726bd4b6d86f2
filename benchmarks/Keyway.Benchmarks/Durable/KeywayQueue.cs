using Keyway.Nats;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using NATS.Client.Core;
using NATS.Client.JetStream;
using NATS.Client.JetStream.Models;

namespace Keyway.Benchmarks;

/// <summary>Keyway's queue and worker, with their default options.</summary>
internal sealed class KeywayQueue(QueueSetUp setUp) : IDurableQueue
{
    private static readonly Func<Inquiry, Message<Workshop>>[] Messages =
    [
        inquiry => new WorkshopMessage.Job0(inquiry),
        inquiry => new WorkshopMessage.Job1(inquiry),
        inquiry => new WorkshopMessage.Job2(inquiry),
        inquiry => new WorkshopMessage.Job3(inquiry),
        inquiry => new WorkshopMessage.Job4(inquiry),
        inquiry => new WorkshopMessage.Job5(inquiry),
        inquiry => new WorkshopMessage.Job6(inquiry),
        inquiry => new WorkshopMessage.Job7(inquiry),
        inquiry => new WorkshopMessage.Job8(inquiry),
        inquiry => new WorkshopMessage.Job9(inquiry),
    ];

    private static readonly Key<Workshop, Inquiry, None>[] Keys =
    [
        Workshop.Job0,
        Workshop.Job1,
        Workshop.Job2,
        Workshop.Job3,
        Workshop.Job4,
        Workshop.Job5,
        Workshop.Job6,
        Workshop.Job7,
        Workshop.Job8,
        Workshop.Job9,
    ];

    private readonly NatsQueue<Workshop> _queue = new(setUp.Connection, new NatsOptions { Prefix = setUp.Prefix });
    private IHost? _host;

    /// <summary>How many actions the worker serves. By default, only those that have messages.</summary>
    public int ServedActions { get; init; } = setUp.Actions;

    // Keyway makes its stream at the first enqueue.
    public async Task CreateStreamAsync()
    {
        await EnqueueAsync(action: 0, new Inquiry(0, "TEA", 3));
        await new NatsJSContext(setUp.Connection).PurgeStreamAsync(setUp.Stream, new StreamPurgeRequest());
    }

    public async ValueTask EnqueueAsync(int action, Inquiry inquiry) =>
        await _queue.EnqueueAsync(Messages[action](inquiry));

    public Task StartWorkerAsync(Func<Inquiry, ValueTask> handler)
    {
        var options = new NatsWorkerOptions
        {
            Prefix = setUp.Prefix,
            Durable = true,
            MaxConcurrentCalls = QueueSetUp.Places,
        };
        HostApplicationBuilder builder = Host.CreateEmptyApplicationBuilder(null);
        builder.Services.AddSingleton<INatsConnection>(setUp.Connection);
        builder.Services.AddNatsDispatcher<Workshop>(AddHandlers, options).AddNatsWorker<Workshop>(options);
        _host = builder.Build();
        return _host.StartAsync();

        void AddHandlers(DispatcherBuilder<Workshop> workshop)
        {
            foreach (Key<Workshop, Inquiry, None> key in Keys.Take(ServedActions))
            {
                workshop.Handle(key, (inquiry, _, _) => handler(inquiry));
            }
        }
    }

    public ValueTask DisposeAsync() => (_host as IAsyncDisposable)?.DisposeAsync() ?? default;
}
