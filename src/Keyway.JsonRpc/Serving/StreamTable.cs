namespace Keyway.JsonRpc;

/// <summary>The streams that the peer has open. It pulls each item, so a slow reader holds its handler back.</summary>
internal sealed class StreamTable(int maxOpen)
{
    private static readonly WireError Closing = WireError.Refused(RefusalReason.Busy, "The connection is closing.");

    private readonly Lock _lock = new();
    private readonly Dictionary<RequestId, Entry> _open = [];
    private long _lastToken;
    private bool _isClosed;

    /// <summary>Keeps the stream and appends its token, or else disposes it.</summary>
    public async ValueTask<WireError?> OpenAsync(
        ServedStream stream,
        RequestId openedBy,
        CancellationTokenSource cancellation,
        PooledBuffer output
    )
    {
        lock (_lock)
        {
            if (!_isClosed && !cancellation.IsCancellationRequested && _open.Count < maxOpen)
            {
                _open.Add(new(++_lastToken, null), new Entry(stream, openedBy, cancellation));
                output.Append("{\"token\":"u8);
                output.Append(_lastToken);
                output.Append("}"u8);
                return null;
            }
        }

        await stream.DisposeAsync().ConfigureAwait(false);
        return cancellation.IsCancellationRequested ? WireError.Cancelled
            : _isClosed ? Closing
            : WireError.Refused(
                RefusalReason.Busy,
                $"The limit of {maxOpen} open streams is reached (MaxOpenStreams)."
            );
    }

    public ValueTask<RpcError?> WriteNextAsync(
        ReadOnlySpan<byte> token,
        PooledBuffer output,
        CancellationToken cancellationToken
    )
    {
        var key = RequestId.From(token);
        Entry? entry;
        lock (_lock)
        {
            if (!_open.TryGetValue(key, out entry) || entry.IsReading)
            {
                return new(
                    RpcError.From(
                        _isClosed
                            ? Closing
                            : new(ErrorKind.InvalidMessage, "No open stream with this token is waiting to be read.")
                    )
                );
            }

            entry.IsReading = true;
        }

        return ReadAsync(key, entry, output, cancellationToken);
    }

    public Task AbortAsync(ReadOnlySpan<byte> token)
    {
        var key = RequestId.From(token);
        return AbortAsync(open => open.Key == key);
    }

    /// <summary>A caller that cancelled just as its stream opened will never learn the token.</summary>
    public Task AbortOpenedByAsync(RequestId id) => AbortAsync(open => open.Value.OpenedBy == id);

    public Task CloseAsync()
    {
        Volatile.Write(ref _isClosed, true);
        return AbortAsync(_ => true);
    }

    private async ValueTask<RpcError?> ReadAsync(
        RequestId key,
        Entry entry,
        PooledBuffer output,
        CancellationToken cancellationToken
    )
    {
        // Waiting for an item is no work, and must not keep other requests out.
        bool hasItem;
        output.Append("{\"values\":["u8);
        using (IncomingCall.Current?.Wait())
        using (
            cancellationToken.UnsafeRegister(
                static source => ((CancellationTokenSource)source!).CancelAsync(),
                entry.Cancellation
            )
        )
        {
            hasItem = await entry.Stream.WriteNextAsync(output).ConfigureAwait(false);
        }

        output.Append(hasItem ? "],\"finished\":false}"u8 : "],\"finished\":true}"u8);
        bool isOver;
        lock (_lock)
        {
            entry.IsReading = false;
            isOver = (!hasItem || entry.IsAborted) && _open.Remove(key);
        }

        if (isOver)
        {
            await entry.Stream.DisposeAsync().ConfigureAwait(false);
        }

        return entry.Stream.Error is { } error
            ? RpcError.From(_isClosed && error.Kind == ErrorKind.Cancelled ? Closing : error)
            : null;
    }

    private Task AbortAsync(Func<KeyValuePair<RequestId, Entry>, bool> isMeant)
    {
        List<Task> endings = [];
        lock (_lock)
        {
            foreach (var (key, entry) in _open.Where(isMeant).ToList())
            {
                // One that is being read is disposed by its reader.
                entry.IsAborted = true;
                bool isIdle = !entry.IsReading && _open.Remove(key);
                endings.Add(
                    Task.Run(async () =>
                    {
                        await entry.Cancellation.CancelAsync().ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
                        await (isIdle ? entry.Stream.DisposeAsync() : default).ConfigureAwait(false);
                    })
                );
            }
        }

        return Task.WhenAll(endings);
    }

    private sealed record Entry(ServedStream Stream, RequestId OpenedBy, CancellationTokenSource Cancellation)
    {
        public bool IsReading { get; set; }

        public bool IsAborted { get; set; }
    }
}
