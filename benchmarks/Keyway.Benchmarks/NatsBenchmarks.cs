using BenchmarkDotNet.Attributes;
using Microsoft.Extensions.DependencyInjection;
using NATS.Client.Core;

namespace Keyway.Benchmarks;

public class Nats1() : NatsBenchmarks(inFlight: 1);

public class Nats64() : NatsBenchmarks(inFlight: 64);

/// <summary>
/// Round trips through a real server, with the same generated JSON metadata. Callers and workers are in this process.
/// </summary>
public abstract class NatsBenchmarks(int inFlight)
{
    private const int Calls = 512;

    private static readonly NatsJsonContextSerializer<Inquiry> Inquiries = new(QuoteJson.Default);
    private static readonly NatsJsonContextSerializer<Quote> Answers = new(QuoteJson.Default);

    private readonly CancellationTokenSource _cancellation = new();
    private NatsRig _rig = null!;
    private NatsConnection _client = null!;
    private Dispatcher<Market> _keyway = null!;

    [GlobalSetup]
    public async Task StartAsync()
    {
        _rig = new();
        _client = _rig.Connect();
        _keyway = _rig.Connect().CreateDispatcher<Market>();
        await _rig.AddWorkerAsync(market => market.DefaultLifetime = ServiceLifetime.Singleton, new());

        NatsConnection worker = _rig.Connect();
        _ = AnswerAsync(await worker.SubscribeCoreAsync("byhand.call.get", "workers", Inquiries));
        _ = AnswerApartAsync(await worker.SubscribeCoreAsync("apart.call.get", "workers", Inquiries));
        await worker.PingAsync();
    }

    [GlobalCleanup]
    public void Stop() => _rig.Dispose();

    [Benchmark(Baseline = true, OperationsPerInvoke = Calls)]
    public ValueTask<int> ByHand() =>
        Callers.RunAsync(Calls, inFlight, async inquiry =>
            (
                await _client.RequestAsync(
                    "byhand.call.get",
                    inquiry,
                    requestSerializer: Inquiries,
                    replySerializer: Answers
                )
            ).Data!
        );

    /// <summary>
    /// The baseline with one of Keyway's rules: each call runs on the thread pool, so a slow handler holds up no other.
    /// </summary>
    [Benchmark(OperationsPerInvoke = Calls)]
    public ValueTask<int> ByHandApart() =>
        Callers.RunAsync(Calls, inFlight, async inquiry =>
            (
                await _client.RequestAsync(
                    "apart.call.get",
                    inquiry,
                    requestSerializer: Inquiries,
                    replySerializer: Answers
                )
            ).Data!
        );

    [Benchmark(OperationsPerInvoke = Calls)]
    public ValueTask<int> Keyway() =>
        Callers.RunAsync(Calls, inFlight, inquiry => _keyway.SendAsync(Market.Get, inquiry));

    /// <summary>
    /// More work than the baseline does: the call has an id in a header, by which the handler could be cancelled.
    /// </summary>
    [Benchmark(OperationsPerInvoke = Calls)]
    public ValueTask<int> KeywayCancellable() =>
        Callers.RunAsync(Calls, inFlight, inquiry => _keyway.SendAsync(Market.Get, inquiry, _cancellation.Token));

    /// <summary>
    /// Calls a second with one worker and with four, where a handler waits 10 ms and each worker runs 16 at once.
    /// </summary>
    internal static async Task ShowScalingAsync()
    {
        using var rig = new NatsRig();
        List<Dispatcher<Market>> pools = [];
        foreach (int workers in (int[])[1, 4])
        {
            pools.Add(rig.Connect().CreateDispatcher<Market>(options: new() { Prefix = $"pool{workers}" }));
            for (int i = 0; i < workers; i++)
            {
                await rig.AddWorkerAsync(
                    market => market.Use(Market.Get, WaitAsync),
                    new() { Prefix = $"pool{workers}", MaxConcurrentCalls = 16 }
                );
            }
        }

        // The first round warms up. Each pool gets about two seconds of work.
        List<(double One, double Four)> rounds = [];
        for (int round = 0; round <= 7; round++)
        {
            rounds.Add((Rate(pools[0], 3072), Rate(pools[1], 4 * 3072)));
        }

        rounds.RemoveAt(0);
        Console.WriteLine($"One worker   {Interleaved.Quantile(rounds.Select(round => round.One), 0.5), 8:F0} calls/s");
        Console.WriteLine(
            $"Four workers {Interleaved.Quantile(rounds.Select(round => round.Four), 0.5), 8:F0} calls/s"
        );
        Console.WriteLine(
            $"Ratio        {Interleaved.Quantile(rounds.Select(round => round.Four / round.One), 0.5), 8:F2}"
        );

        static double Rate(Dispatcher<Market> pool, int calls) =>
            calls
            / Shell.Seconds(() =>
                Callers.RunAsync(calls, 512, inquiry => pool.SendAsync(Market.Get, inquiry)).AsTask().Wait()
            );

        static async ValueTask<Quote> WaitAsync(Call<Inquiry, Quote> call)
        {
            await Task.Delay(10);
            return await call.NextAsync();
        }
    }

    private static async Task AnswerAsync(INatsSub<Inquiry> inquiries)
    {
        var quotes = new Quotes();
        await foreach (NatsMsg<Inquiry> message in inquiries.Msgs.ReadAllAsync())
        {
            await message.ReplyAsync(quotes.Get(message.Data!), serializer: Answers);
        }
    }

    private static async Task AnswerApartAsync(INatsSub<Inquiry> inquiries)
    {
        var quotes = new Quotes();
        await foreach (NatsMsg<Inquiry> message in inquiries.Msgs.ReadAllAsync())
        {
            ThreadPool.UnsafeQueueUserWorkItem(
                static call =>
                    _ = call.message.ReplyAsync(call.quotes.Get(call.message.Data!), serializer: Answers).AsTask(),
                (message, quotes),
                preferLocal: false
            );
        }
    }
}
