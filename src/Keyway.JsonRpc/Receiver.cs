namespace Keyway.JsonRpc;

/// <summary>The reading task: it sorts what arrives, and runs none of the user's code.</summary>
internal sealed class Receiver(
    JsonRpcConnection connection,
    MessageChannel channel,
    Caller caller,
    StreamTable streams,
    JsonRpcOptions options
)
{
    // Few enough that the peer works on the first answers while the next burst runs. Larger bursts make the two ends take turns.
    private const int MostReadsInARow = 24;

    private int _readsInARow;

    // A handler to start, a caller to resume, or a burst of them.
    private IThreadPoolWorkItem? _ready;

    /// <summary>Reads until the peer stops sending.</summary>
    public async Task RunAsync(CancellationToken closed)
    {
        try
        {
            await SortAsync(closed).ConfigureAwait(false);
        }
        finally
        {
            GiveReadyToPool();
        }
    }

    private async Task SortAsync(CancellationToken closed)
    {
        while (await ReadAsync(closed).ConfigureAwait(false) is { } frame)
        {
            Parsed parsed = RpcParser.Parse(frame, options);
            if (parsed is { Damage: { } damage, Single: { } damaged })
            {
                ReportDamage(damaged, damage, frame);
            }

            if (parsed.Single is { } single)
            {
                if (parsed.Damage is null ? !TryHandleHere(single) : !single.IsResponse)
                {
                    Admit(single, batch: null, await HasRoomAsync(closed).ConfigureAwait(false));
                }
            }
            else if (parsed.Batch!.FindAll(message => !TryHandleHere(message)) is { Count: > 0 } calls)
            {
                var reply = new BatchReply(calls.Count, options.Json.MaxMessageSize);
                bool hasRoom = await HasRoomAsync(closed).ConfigureAwait(false);
                calls.ForEach(message => Admit(message, reply, hasRoom));
            }
        }
    }

    private ValueTask<Frame?> ReadAsync(CancellationToken closed)
    {
        // Before the read, so that the work runs while the read goes to the operating system.
        if (!channel.HasMore || ++_readsInARow == MostReadsInARow)
        {
            GiveReadyToPool();
        }

        ValueTask<Frame?> read = channel.ReadAsync(closed);
        if (!read.IsCompleted)
        {
            GiveReadyToPool();
        }

        return read;
    }

    /// <summary>Keeps work for when there is nothing more to read.</summary>
    private void AddReady(IThreadPoolWorkItem? work)
    {
        if (work is not null)
        {
            _ready = _ready is null ? work : (_ready as Burst ?? new Burst(connection.Outbox).Add(_ready)).Add(work);
        }
    }

    private void GiveReadyToPool()
    {
        _readsInARow = 0;
        if (_ready is not null)
        {
            // Never run here, as it may block. But this thread is about to be free, and has it all in its cache.
            ThreadPool.UnsafeQueueUserWorkItem(_ready, preferLocal: true);
            _ready = null;
        }
    }

    /// <summary>Backpressure: waits for room. But while a handler waits for the peer, its answer may be next in line, so reading must go on.</summary>
    private async ValueTask<bool> HasRoomAsync(CancellationToken closed)
    {
        while (connection.Inbox.IsFull)
        {
            GiveReadyToPool();
            Task change = connection.Inbox.NextChange();
            if (caller.IsHandlerWaiting)
            {
                return false;
            }

            await (connection.Inbox.IsFull ? change.WaitAsync(closed) : Task.CompletedTask).ConfigureAwait(false);
        }

        return true;
    }

    private void Admit(RpcMessage message, BatchReply? batch, bool hasRoom) =>
        AddReady(
            connection.Inbox.Add(
                new IncomingCall(connection, message, batch)
                {
                    IsAdmitted = hasRoom,
                    IsAwaited =
                        !message.Cause.IsEmpty
                        && !message.IsNotification
                        && caller.Pending.Find(RequestId.From(message.Cause)) is { HoldsBarrier: true },
                }
            )
        );

    /// <summary>Responses and cancellations take effect at once, and wait for no turn.</summary>
    private bool TryHandleHere(RpcMessage message)
    {
        // JavaScript leaves out a result that is undefined.
        if (
            message.IsResponse
            || (
                message is { HasMethod: false, Id.IsEmpty: false }
                && caller.Pending.Find(RequestId.From(message.Id)) is not null
            )
        )
        {
            AddReady(caller.Receive(message));
            message.Release(bufferToo: false);
            return true;
        }

        if (message.IsNotification && message.Method.SequenceEqual(RpcWriter.CancelMethod.EncodedUtf8Bytes))
        {
            var id = RequestId.From(Params.Argument(message.Params, "id"));
            connection.Inbox.Cancel(id);
            _ = streams.AbortOpenedByAsync(id);
        }
        else if (message.IsNotification && message.Method.SequenceEqual(RpcWriter.AbortMethod.EncodedUtf8Bytes))
        {
            _ = streams.AbortAsync(Params.Argument(message.Params, "token"));
        }
        else
        {
            return false;
        }

        message.Release(bufferToo: true);
        return true;
    }

    private void ReportDamage(RpcMessage message, string damage, Frame frame)
    {
        connection.Logger.NotHandled(damage);

        // Stray text, such as a line that the peer printed by mistake, is nobody's reply.
        if (!message.HasMethod && frame.Bytes.Span.TrimStart(" \t\r\n"u8) is [(byte)'{', ..])
        {
            caller.ReceiveDamaged(message, damage);
        }
    }
}
