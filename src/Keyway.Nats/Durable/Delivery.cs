using System.Globalization;
using NATS.Client.Core;
using NATS.Client.JetStream;

namespace Keyway.Nats;

/// <summary>One delivery of a durable message. If anything here fails, nothing is acknowledged, and the server delivers it again.</summary>
internal sealed class Delivery(Station station, Store store, ServedAction action, INatsJSMsg<PooledBuffer> message)
{
    // A delivery may also be lost to a restart or a shutdown. Many of those point to a message that kills its worker.
    private const int MostUnfinished = 10;
    private const int LongestReason = 250;

    // Without a pause, the server would give the message straight back to the worker that is stopping.
    private static readonly TimeSpan HandOver = TimeSpan.FromSeconds(1);

    private int Attempts => (int)Math.Min(message.Metadata?.NumDelivered ?? 1, int.MaxValue);

    /// <summary>It never throws.</summary>
    /// <param name="slots">The worker's turns, of which it takes one.</param>
    /// <param name="room">What it gives back at the end, so that another message is fetched.</param>
    public async ValueTask RunAsync(SemaphoreSlim slots, SemaphoreSlim room)
    {
        try
        {
            Func<ValueTask> verdict;
            await using (
                new Timer(
                    _ => _ = KeepClaimAsync(),
                    null,
                    station.Options.ClaimTimeout / 3,
                    station.Options.ClaimTimeout / 3
                ).ConfigureAwait(false)
            )
            {
                verdict = await JudgeAsync(slots).ConfigureAwait(false);
            }

            await verdict().ConfigureAwait(false);
        }
        catch (Exception exception) when (exception is not OutOfMemoryException)
        {
            station.Logger.NotSettled(exception, action.Action.Name);
        }

        message.Data?.Dispose();
        room.Release();
    }

    private async ValueTask<Func<ValueTask>> JudgeAsync(SemaphoreSlim slots)
    {
        IReadOnlyList<TimeSpan> delays = station.Options.RetryDelays;
        if (Wire.Text(message.Headers, Store.FormatHeader) is not (null or Store.Format))
        {
            station.Logger.NotHandled(
                $"{action.Action} is stored in a later format, and waits for a worker that knows it."
            );
            return () => RetryAsync(station.Options.ClaimTimeout);
        }

        if (
            action.Action.IsEvent
            && Wire.Text(message.Headers, Store.ServiceHeader) is { } only
            && only != station.Service
        )
        {
            return () => message.AckAsync();
        }

        if (message.Error is not null)
        {
            return () => BuryAsync($"{Station.BadHeaders.KindName}: {Station.BadHeaders.Message}");
        }

        if (Attempts > delays.Count + 1 + MostUnfinished)
        {
            return () => BuryAsync("Its deliveries kept ending with no outcome. It may stop its worker.");
        }

        WireError? error = await ServeInTurnAsync(slots).ConfigureAwait(false);
        bool isHopeless =
            error is { IsRefusedByGate: true }
            || error
                is { Kind: ErrorKind.InvalidContent or ErrorKind.InvalidMessage }
                    or { Reason: RefusalReason.TooLarge };
        return error is null ? () => message.AckAsync()
            : error.Kind == ErrorKind.Cancelled ? () => RetryAsync(HandOver)
            : isHopeless || Attempts > delays.Count
                ? () =>
                    BuryAsync(
                        error.Cause is { } cause
                            ? $"{cause.GetType().Name}: {cause.Message}"
                            : $"{error.Code ?? error.KindName}: {error.Message}"
                    )
            : () => RetryAsync(delays[Attempts - 1]);
    }

    private async ValueTask<WireError?> ServeInTurnAsync(SemaphoreSlim slots)
    {
        try
        {
            // A worker that is stopping still runs what it has room for.
            await (slots.Wait(0) ? Task.CompletedTask : slots.WaitAsync(station.Work.Stopping)).ConfigureAwait(false);
        }
        catch (OperationCanceledException)
        {
            return WireError.Cancelled;
        }

        CallOutcome outcome = await station
            .ServeAsync(action, message.Data, message.Headers, output: null, station.Work.Aborted)
            .ConfigureAwait(false);
        slots.Release();
        return outcome.Error;
    }

    private ValueTask RetryAsync(TimeSpan delay) => message.NakAsync(new() { NakDelay = delay });

    private async Task KeepClaimAsync()
    {
        if (station.Connection.ConnectionState == NatsConnectionState.Open)
        {
            await message.AckProgressAsync().AsTask().ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    // First the copy, then the acknowledgement: a crash between them gives the same copy again, which its id makes a duplicate.
    private async ValueTask BuryAsync(string reason)
    {
        NatsJSMsgMetadata stored = message.Metadata!.Value;
        var headers = new NatsHeaders
        {
            [Store.FormatHeader] = Store.Format,
            [Store.ReasonHeader] = Uri.EscapeDataString(reason[..Math.Min(reason.Length, LongestReason)])
                .Replace("%20", " ", StringComparison.Ordinal),
            [Store.AttemptsHeader] = Attempts.ToString(CultureInfo.InvariantCulture),
        };
        if (action.Action.IsEvent)
        {
            headers[Store.ServiceHeader] = station.Service;
        }

        string id = string.Create(
            CultureInfo.InvariantCulture,
            $"{stored.Consumer} {stored.Sequence.Stream} {stored.Timestamp.UtcTicks}"
        );
        ReadOnlyMemory<byte> content = message.Error is null
            ? message.Data?.Memory ?? default
            : (
                await (await store.OpenAsync(Store.KindOf(action.Action), station.Work.Aborted).ConfigureAwait(false))
                    .GetAsync(new() { Seq = stored.Sequence.Stream }, station.Work.Aborted)
                    .ConfigureAwait(false)
            )
                .Message
                .Data;
        try
        {
            await store
                .PutAsync(Store.Dead, Subjects.Tokens(action.Action), content, headers, id, station.Work.Aborted)
                .ConfigureAwait(false);
        }
        catch (RefusedException refused) when (refused.Reason == RefusalReason.TooLarge)
        {
            // Another client may have left no room for headers.
            await store
                .PutAsync(
                    Store.Dead,
                    Subjects.Tokens(action.Action),
                    content,
                    headers: null,
                    id: null,
                    station.Work.Aborted
                )
                .ConfigureAwait(false);
        }

        await message.AckAsync().ConfigureAwait(false);
        station.Logger.Buried(action.Action.Name, Attempts);
    }
}
