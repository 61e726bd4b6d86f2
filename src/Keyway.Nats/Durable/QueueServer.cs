using System.Collections.Concurrent;
using NATS.Client.Core;
using NATS.Client.JetStream;
using NATS.Client.JetStream.Models;

namespace Keyway.Nats;

/// <summary>Fetches durable messages, and asks only while it has room, so that the rest are free for other workers.</summary>
internal sealed class QueueServer(Station station)
{
    private const int EmptyFetchesPerCheck = 5;

    // Short, because a fetch is left to run out: cancelling one would strand what is on its way until the claims ran out.
    private static readonly TimeSpan FetchTime = TimeSpan.FromSeconds(2),
        Pause = TimeSpan.FromSeconds(1);

    private readonly Store _store = new(station.Connection, station.Subjects, station.Options.Timeout);
    private readonly SemaphoreSlim _slots = new(station.Options.MaxConcurrentCalls);
    private readonly ConcurrentDictionary<ActionInfo, string> _troubles = [];

    public string? Trouble => _troubles.Values.FirstOrDefault();

    public async Task StartAsync(ServedAction[] actions, CancellationToken cancellationToken)
    {
        List<(ServedAction Action, INatsJSConsumer Consumer)> all = [];
        try
        {
            await _store.OpenAsync(Store.Dead, cancellationToken).ConfigureAwait(false);
            foreach (ServedAction action in actions)
            {
                all.Add((action, await OpenAsync(action.Action, cancellationToken).ConfigureAwait(false)));
            }
        }
        catch (NatsException exception)
        {
            throw new InvalidOperationException(
                $"A durable worker needs JetStream (nats-server -js), and the right to make its streams and consumers. {exception.Message}",
                exception
            );
        }

        all.ForEach(pair =>
            station.Work.Start(
                static state => state.Server.FetchAllAsync(state.Action, state.Consumer),
                (Server: this, pair.Action, pair.Consumer)
            )
        );
    }

    // Attempts are counted by the worker, so the server never drops a message. Those that wait for a retry must not hold up the rest.
    private async ValueTask<INatsJSConsumer> OpenAsync(ActionInfo action, CancellationToken cancellationToken)
    {
        INatsJSStream stream = await _store.OpenAsync(Store.KindOf(action), cancellationToken).ConfigureAwait(false);
        var config = new ConsumerConfig(Store.ConsumerName(action, station.Service))
        {
            FilterSubject = _store.Subject(Store.KindOf(action), Subjects.Tokens(action)),
            AckWait = station.Options.ClaimTimeout,
            MaxDeliver = -1,
            MaxAckPending = -1,
        };
        return await stream.CreateOrUpdateConsumerAsync(config, cancellationToken).ConfigureAwait(false);
    }

    private async ValueTask FetchAllAsync(ServedAction action, INatsJSConsumer? consumer)
    {
        CancellationToken stopping = station.Work.Stopping;
        var room = new SemaphoreSlim(station.Options.MaxConcurrentCalls);
        for (int empty = 0; !stopping.IsCancellationRequested; )
        {
            try
            {
                await Wire.AwaitOpenAsync(station.Connection, Timeout.InfiniteTimeSpan, stopping).ConfigureAwait(false);
                consumer ??= await OpenAsync(action.Action, stopping).ConfigureAwait(false);
                _troubles.TryRemove(action.Action, out _);
                if (
                    await FetchAsync(action, consumer, room, stopping).ConfigureAwait(false) == 0
                    && ++empty % EmptyFetchesPerCheck == 0
                )
                {
                    // A consumer that is gone is as silent as an empty one.
                    await consumer.RefreshAsync(stopping).ConfigureAwait(false);
                }
            }
            catch (Exception exception) when (exception is not OutOfMemoryException)
            {
                consumer = null;
                if (
                    !stopping.IsCancellationRequested
                    && _troubles.TryAdd(
                        action.Action,
                        $"The queue of {action.Action} cannot be read. {exception.Message}"
                    )
                )
                {
                    station.Logger.QueueUnreadable(exception, action.Action.Name);
                }

                await Task.Delay(Pause, stopping).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            }
        }
    }

    private static async ValueTask<int> FreeAsync(SemaphoreSlim places, CancellationToken cancellationToken)
    {
        await places.WaitAsync(cancellationToken).ConfigureAwait(false);
        return places.Release() + 1;
    }

    private async ValueTask<int> FetchAsync(
        ServedAction action,
        INatsJSConsumer consumer,
        SemaphoreSlim room,
        CancellationToken stopping
    )
    {
        // Only this loop takes the action's room. The worker's slots are shared, so a message may still have to wait for one.
        int count = 0,
            free = Math.Min(
                await FreeAsync(room, stopping).ConfigureAwait(false),
                await FreeAsync(_slots, stopping).ConfigureAwait(false)
            );
        await foreach (
            INatsJSMsg<PooledBuffer> message in consumer
                .FetchAsync(new() { MaxMsgs = free, Expires = FetchTime }, Wire.Reader, station.Work.Aborted)
                .ConfigureAwait(false)
        )
        {
            await room.WaitAsync(CancellationToken.None).ConfigureAwait(false);
            station.Work.Start(
                static state => state.Delivery.RunAsync(state.Slots, state.room),
                (Delivery: new Delivery(station, _store, action, message), Slots: _slots, room)
            );
            count++;
        }

        return count;
    }
}
