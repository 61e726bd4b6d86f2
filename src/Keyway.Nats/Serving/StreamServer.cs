using NATS.Client.Core;

namespace Keyway.Nats;

/// <summary>Gives each open stream a subject of its own, on which its caller asks for one item at a time.</summary>
internal sealed class StreamServer(Station station)
{
    private static readonly WireError TooMany = WireError.Refused(
        RefusalReason.Busy,
        "The worker has too many streams open (MaxOpenStreams)."
    );

    private int _open;

    /// <summary>Ends when the stream does, and disposes it. It never throws.</summary>
    public async ValueTask ServeAsync(ServedStream stream, string? replyTo, CancellationTokenSource cancellation)
    {
        // A stream may never end, so it outlasts the call's timeout and a shutdown does not wait for it.
        cancellation.CancelAfter(Timeout.InfiniteTimeSpan);
        using CancellationTokenRegistration stopping = station.Work.Stopping.Register(() =>
            _ = cancellation.CancelAsync()
        );
        using var output = PooledBuffer.Take();
        var reader = new ItemReader(stream);
        try
        {
            if (Interlocked.Increment(ref _open) > station.Options.MaxOpenStreams && replyTo is not null)
            {
                await station.ReplyAsync(replyTo, output, TooMany).ConfigureAwait(false);
            }
            else if (replyTo is not null)
            {
                await AnswerPullsAsync(reader, replyTo, output, cancellation.Token).ConfigureAwait(false);
            }
        }
        catch (Exception exception)
            when (exception
                    is OperationCanceledException
                        or TimeoutException
                        or NatsException
                        or ObjectDisposedException
                        or InvalidOperationException
            )
        {
            // The caller has left or fallen silent, or the connection has closed.
        }

        await cancellation.CancelAsync().ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await reader.DisposeAsync().ConfigureAwait(false);
        Interlocked.Decrement(ref _open);
    }

    private async Task AnswerPullsAsync(
        ItemReader reader,
        string replyTo,
        PooledBuffer empty,
        CancellationToken cancellationToken
    )
    {
        string id = Guid.NewGuid().ToString("N");
        INatsSub<PooledBuffer> pulls = await station
            .Connection.SubscribeCoreAsync(
                station.Subjects.StreamPrefix + id,
                serializer: Wire.Reader,
                cancellationToken: CancellationToken.None
            )
            .ConfigureAwait(false);
        await using (pulls.ConfigureAwait(false))
        {
            bool goesOn = await station.ReplyAsync(replyTo, empty, error: null, State(id)).ConfigureAwait(false);
            while (goesOn)
            {
                NatsMsg<PooledBuffer> pull = await pulls
                    .Msgs.ReadAsync(cancellationToken)
                    .AsTask()
                    .WaitAsync(station.Options.StreamIdleTimeout, CancellationToken.None)
                    .ConfigureAwait(false);
                goesOn =
                    pull.ReplyTo is null
                    || !Subjects.IsSafeToAnswer(pull.ReplyTo)
                    || await AnswerAsync(reader, pull, empty, cancellationToken).ConfigureAwait(false);
            }
        }
    }

    /// <summary>An item may be long in coming, so the caller hears in time that it should ask again. That also shows that it is still there.</summary>
    private async ValueTask<bool> AnswerAsync(
        ItemReader reader,
        NatsMsg<PooledBuffer> pull,
        PooledBuffer empty,
        CancellationToken cancellationToken
    )
    {
        Task<bool> next = reader.Next;
        await ((Task)next)
            .WaitAsync(Wire.TimeoutOf(pull.Headers) / 2, cancellationToken)
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (cancellationToken.IsCancellationRequested)
        {
            await (
                station.Work.Stopping.IsCancellationRequested
                    ? station.ReplyAsync(pull.ReplyTo!, empty, Station.ShutDown)
                    : default
            ).ConfigureAwait(false);
            return false;
        }

        if (!next.IsCompleted)
        {
            return await station
                .ReplyAsync(pull.ReplyTo!, empty, error: null, State(Wire.StreamWait))
                .ConfigureAwait(false);
        }

        bool hasItem = await next.ConfigureAwait(false);
        bool wasSent = await station
            .ReplyAsync(pull.ReplyTo!, reader.Item, reader.Error, hasItem ? null : State(Wire.StreamEnd))
            .ConfigureAwait(false);
        reader.Advance();
        return hasItem && wasSent;
    }

    private static NatsHeaders State(string state) => new() { [Wire.StreamHeader] = state };

    /// <summary>A stream whose next item may be awaited over several pulls.</summary>
    private sealed class ItemReader(ServedStream stream) : IAsyncDisposable
    {
        private Task<bool>? _next;

        public PooledBuffer Item { get; } = PooledBuffer.Take();

        public WireError? Error => stream.Error;

        public Task<bool> Next => _next ??= stream.WriteNextAsync(Item).AsTask();

        public void Advance()
        {
            _next = null;
            Item.Truncate(0);
        }

        public async ValueTask DisposeAsync()
        {
            await (_next ?? Task.CompletedTask).ConfigureAwait(false);
            await stream.DisposeAsync().ConfigureAwait(false);
            Item.Dispose();
        }
    }
}
