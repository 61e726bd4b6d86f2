using System.Diagnostics;
using NATS.Client.JetStream;

namespace Keyway.Benchmarks;

/// <summary>Messages a second.</summary>
internal sealed record DurableRates(double Enqueued, double Handled);

/// <summary>One turn of one candidate. It fills a new stream, and only then starts a worker to empty it.</summary>
internal sealed class DurableRun(QueueSetUp setUp, bool handlerWaits)
{
    private const int Messages = 8192;
    private const int PublishesInFlight = 64;

    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(1);

    private readonly NatsJSContext _jetStream = new(setUp.Connection);
    private readonly TaskCompletionSource _allHandled = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly int[] _timesHandled = new int[Messages];
    private int _started;
    private int _finished;
    private long _firstStart;

    public async Task<DurableRates> MeasureAsync(IDurableQueue queue)
    {
        DurableRates rates;
        await using (queue)
        {
            await queue.CreateStreamAsync();
            TimeSpan enqueuing = await TimeEnqueuingAsync(queue);
            TimeSpan handling = await TimeHandlingAsync(queue).WaitAsync(Patience);
            rates = new DurableRates(Messages / enqueuing.TotalSeconds, Messages / handling.TotalSeconds);
        }

        if (_timesHandled.Any(times => times != 1))
        {
            throw new InvalidOperationException($"{queue.GetType().Name} did not handle each message once.");
        }

        foreach (string stream in await _jetStream.ListStreamNamesAsync().ToListAsync())
        {
            await _jetStream.DeleteStreamAsync(stream);
        }

        return rates;
    }

    private async Task<TimeSpan> TimeEnqueuingAsync(IDurableQueue queue)
    {
        long start = Stopwatch.GetTimestamp();
        await Task.WhenAll(Enumerable.Range(0, PublishesInFlight).Select(EnqueueShareAsync));
        return Stopwatch.GetElapsedTime(start);

        async Task EnqueueShareAsync(int first)
        {
            for (int id = first; id < Messages; id += PublishesInFlight)
            {
                await queue.EnqueueAsync(id % setUp.Actions, new Inquiry(id, "TEA", 3));
            }
        }
    }

    /// <summary>The time from the first handler's start until the server has every acknowledgement.</summary>
    private async Task<TimeSpan> TimeHandlingAsync(IDurableQueue queue)
    {
        await queue.StartWorkerAsync(HandleAsync);
        await _allHandled.Task;

        // A work queue removes a message when it is acknowledged.
        while ((await _jetStream.GetStreamAsync(setUp.Stream)).Info.State.Messages > 0)
        {
            await Task.Delay(1);
        }

        return Stopwatch.GetElapsedTime(_firstStart);
    }

    private async ValueTask HandleAsync(Inquiry inquiry)
    {
        if (Interlocked.Increment(ref _started) == 1)
        {
            _firstStart = Stopwatch.GetTimestamp();
        }

        if (handlerWaits)
        {
            await Task.Delay(1);
        }

        Interlocked.Increment(ref _timesHandled[inquiry.Id]);
        if (Interlocked.Increment(ref _finished) == Messages)
        {
            _allHandled.SetResult();
        }
    }
}
