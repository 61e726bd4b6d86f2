using Microsoft.Extensions.DependencyInjection;
using NATS.Client.Core;
using NATS.Client.JetStream;
using NATS.Client.JetStream.Models;

namespace Keyway.Benchmarks;

/// <summary>
/// A durable queue written straight on NATS.Net. Each message has an id for deduplication, is handled on the thread
/// pool in a scope of its own, and is acknowledged afterwards. By default, one consumer reads all actions, and the
/// server sees to it that no more messages are claimed than the worker has places.
/// </summary>
internal sealed class HandWrittenQueue(QueueSetUp setUp) : IDurableQueue
{
    private const int Unlimited = -1;

    private static readonly NatsJsonContextSerializer<Inquiry> Inquiries = new(QuoteJson.Default);

    private readonly NatsJSContext _jetStream = new(setUp.Connection);
    private readonly ServiceProvider _services = new ServiceCollection().BuildServiceProvider();
    private readonly SemaphoreSlim _places = new(QueueSetUp.Places);
    private readonly CancellationTokenSource _stopping = new();
    private readonly List<Task> _readers = [];

    private readonly string[] _subjects =
    [
        .. Enumerable.Range(0, setUp.Actions).Select(action => $"{setUp.Prefix}.queue.job{action}"),
    ];

    /// <summary>
    /// Whether the client buffers messages beside those that run. It then claims more than Keyway may.
    /// </summary>
    public bool ClaimsAhead { get; init; }

    /// <summary>Whether each action has a consumer, as in Keyway. Each gets an equal share of the places.</summary>
    public bool HasConsumerPerAction { get; init; }

    private string AllSubjects => $"{setUp.Prefix}.queue.>";

    public async Task CreateStreamAsync()
    {
        var config = new StreamConfig(setUp.Stream, [AllSubjects])
        {
            Storage = StreamConfigStorage.File,
            Retention = StreamConfigRetention.Workqueue,
            Discard = StreamConfigDiscard.New,
        };
        await _jetStream.CreateStreamAsync(config);
    }

    public async ValueTask EnqueueAsync(int action, Inquiry inquiry)
    {
        var options = new NatsJSPubOpts { MsgId = Guid.NewGuid().ToString("N") };
        PubAckResponse answer = await _jetStream.PublishAsync(_subjects[action], inquiry, Inquiries, options);
        answer.EnsureSuccess();
    }

    public async Task StartWorkerAsync(Func<Inquiry, ValueTask> handler)
    {
        string[] filters = HasConsumerPerAction ? _subjects : [AllSubjects];
        int share = QueueSetUp.Places / filters.Length;
        List<INatsJSConsumer> consumers = [];
        foreach (string filter in filters)
        {
            var config = new ConsumerConfig($"worker{consumers.Count}")
            {
                FilterSubject = filter,
                MaxAckPending = ClaimsAhead ? Unlimited : share,
            };
            consumers.Add(await _jetStream.CreateOrUpdateConsumerAsync(setUp.Stream, config));
        }

        _readers.AddRange(consumers.Select(consumer => ReadAsync(consumer, handler)));
    }

    public async ValueTask DisposeAsync()
    {
        await _stopping.CancelAsync();
        await Task.WhenAll(_readers).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await _services.DisposeAsync();
    }

    private async Task ReadAsync(INatsJSConsumer consumer, Func<Inquiry, ValueTask> handler)
    {
        var options = new NatsJSConsumeOpts { MaxMsgs = QueueSetUp.Places };
        await foreach (INatsJSMsg<Inquiry> message in consumer.ConsumeAsync(Inquiries, options, _stopping.Token))
        {
            await _places.WaitAsync();
            ThreadPool.UnsafeQueueUserWorkItem(
                static job => _ = job.Queue.HandleAsync(job.Message, job.Handler),
                (Queue: this, Message: message, Handler: handler),
                preferLocal: false
            );
        }
    }

    private async Task HandleAsync(INatsJSMsg<Inquiry> message, Func<Inquiry, ValueTask> handler)
    {
        await using (_services.CreateAsyncScope())
        {
            await handler(message.Data!);
        }

        await message.AckAsync();
        _places.Release();
    }
}
