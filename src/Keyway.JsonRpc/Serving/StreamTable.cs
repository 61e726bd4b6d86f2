namespace Keyway.JsonRpc;

/// <summary>
/// The streams that our handlers have returned and that the peer is still reading. The result of a call that opens a
/// stream is a token, as in <c>{"token": 1}</c>. With that token, the peer asks for one item at a time, so a slow peer
/// holds the handler back.
/// </summary>
internal sealed class StreamTable(int maxOpen)
{
    private static readonly WireError Closing = WireError.Refused(RefusalReason.Busy, "The connection is closing.");

    private static readonly RpcError AlreadyBeingRead = RpcError.InvalidRequest(
        "An earlier request for this stream's next item has not been answered yet."
    );

    private readonly Lock _lock = new();
    private readonly Dictionary<RequestId, OpenStream> _streamsByToken = [];
    private long _lastToken;
    private bool _isClosed;

    /// <summary>Keeps a stream and appends its token. If it cannot be kept, disposes it and gives the reason.</summary>
    public async ValueTask<WireError?> OpenAsync(
        ServedStream stream,
        RequestId openedBy,
        CancellationTokenSource cancellation,
        PooledBuffer output
    )
    {
        lock (_lock)
        {
            if (!_isClosed && !cancellation.IsCancellationRequested && _streamsByToken.Count < maxOpen)
            {
                _lastToken++;
                var token = RequestId.FromNumber(_lastToken);
                _streamsByToken.Add(token, new OpenStream(token, stream, openedBy, cancellation));
                output.Append("{\"token\":"u8);
                output.Append(_lastToken);
                output.Append("}"u8);
                return null;
            }
        }

        await stream.DisposeAsync().ConfigureAwait(false);
        if (cancellation.IsCancellationRequested)
        {
            return WireError.Cancelled;
        }

        if (_isClosed)
        {
            return Closing;
        }

        return WireError.Refused(
            RefusalReason.Busy,
            $"The limit of {maxOpen} open streams is reached (MaxOpenStreams)."
        );
    }

    /// <summary>Appends a stream's next item, as <c>{"values": [item], "finished": false}</c>.</summary>
    /// <returns>Null on success, and otherwise the error to answer with.</returns>
    public ValueTask<RpcError?> WriteNextAsync(
        RequestId token,
        PooledBuffer output,
        CancellationToken cancellationToken
    )
    {
        OpenStream? stream;
        lock (_lock)
        {
            if (!_streamsByToken.TryGetValue(token, out stream) || stream.IsAborted)
            {
                return new ValueTask<RpcError?>(_isClosed ? RpcError.From(Closing) : RpcError.UnknownStream);
            }

            if (stream.IsBeingRead)
            {
                return new ValueTask<RpcError?>(AlreadyBeingRead);
            }

            stream.IsBeingRead = true;
        }

        return ReadItemAsync(stream, output, cancellationToken);
    }

    /// <summary>Cancels a stream's handler, and closes the stream.</summary>
    /// <returns>Null on success, and otherwise the error to answer with.</returns>
    public async Task<RpcError?> AbortAsync(RequestId token)
    {
        lock (_lock)
        {
            if (_streamsByToken.GetValueOrDefault(token) is not { IsAborted: false })
            {
                return RpcError.UnknownStream;
            }
        }

        await AbortWhereAsync(stream => stream.Token == token).ConfigureAwait(false);
        return null;
    }

    /// <summary>
    /// Aborts the stream that a request opened. A caller that cancels just as its stream opens never learns the token,
    /// so it cannot abort the stream itself.
    /// </summary>
    public Task AbortOpenedByAsync(RequestId id) => AbortWhereAsync(stream => stream.OpenedBy == id);

    /// <summary>Aborts all streams, and refuses new ones.</summary>
    public Task CloseAsync()
    {
        Volatile.Write(ref _isClosed, true);
        return AbortWhereAsync(_ => true);
    }

    private async ValueTask<RpcError?> ReadItemAsync(
        OpenStream stream,
        PooledBuffer output,
        CancellationToken cancellationToken
    )
    {
        bool hasItem;
        output.Append("{\"values\":["u8);

        // While the request waits for an item, it should not count toward MaxConcurrentCalls. So it is treated as if it
        // were waiting for the peer.
        using (IncomingCall.Current?.BeginPeerWait())
        using (stream.CancelWith(cancellationToken))
        {
            hasItem = await stream.Items.WriteNextAsync(output).ConfigureAwait(false);
        }

        output.Append(hasItem ? "],\"finished\":false}"u8 : "],\"finished\":true}"u8);
        bool wasRemoved = EndRead(stream, hasItem);
        if (wasRemoved)
        {
            await stream.Items.DisposeAsync().ConfigureAwait(false);
        }

        if (stream.Items.Error is not { } error)
        {
            return null;
        }

        bool isCancelledByClosing = _isClosed && error.Kind == ErrorKind.Cancelled;
        return RpcError.From(isCancelledByClosing ? Closing : error);
    }

    /// <summary>Marks a read as done. If the stream is over, this removes it and gives true.</summary>
    private bool EndRead(OpenStream stream, bool hasItem)
    {
        lock (_lock)
        {
            stream.IsBeingRead = false;
            if (hasItem && !stream.IsAborted)
            {
                return false;
            }

            return _streamsByToken.Remove(stream.Token);
        }
    }

    private Task AbortWhereAsync(Func<OpenStream, bool> shouldAbort)
    {
        List<Task> endings = [];
        lock (_lock)
        {
            foreach (OpenStream stream in _streamsByToken.Values.Where(shouldAbort).ToList())
            {
                stream.IsAborted = true;

                // A stream that is being read is removed and disposed when that read ends.
                bool isIdle = !stream.IsBeingRead;
                if (isIdle)
                {
                    _streamsByToken.Remove(stream.Token);
                }

                // Ending a stream runs the handler's code, which must not run under the lock or on the reading task.
                endings.Add(Task.Run(() => stream.CancelAsync(thenDispose: isIdle)));
            }
        }

        return Task.WhenAll(endings);
    }

    /// <summary>One stream of the table. Its flags are guarded by the table's lock.</summary>
    private sealed class OpenStream(
        RequestId token,
        ServedStream items,
        RequestId openedBy,
        CancellationTokenSource cancellation
    )
    {
        public RequestId Token => token;

        public ServedStream Items => items;

        /// <summary>The id of the request that opened the stream.</summary>
        public RequestId OpenedBy => openedBy;

        public bool IsBeingRead { get; set; }

        public bool IsAborted { get; set; }

        /// <summary>Makes the cancellation of one request for an item cancel the whole stream.</summary>
        public CancellationTokenRegistration CancelWith(CancellationToken request) =>
            request.UnsafeRegister(static source => ((CancellationTokenSource)source!).CancelAsync(), cancellation);

        public async Task CancelAsync(bool thenDispose)
        {
            await cancellation.CancelAsync().ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            if (thenDispose)
            {
                await items.DisposeAsync().ConfigureAwait(false);
            }
        }
    }
}
