namespace Keyway.JsonRpc;

/// <summary>
/// A connection's reading task. It reads frames and sorts their messages. Responses and cancellations take effect at
/// once, and calls go to the <see cref="Inbox"/> to wait for their turn. The loop runs none of the user's code, so a
/// handler that blocks cannot keep a response or a cancellation from being read.
/// </summary>
internal sealed class ReadingLoop
{
    private readonly JsonRpcConnection _connection;
    private readonly MessageChannel _channel;
    private readonly JsonRpcOptions _options;
    private readonly ReadyWork _readyWork;
    private readonly ResponseMatcher _responses;

    public ReadingLoop(JsonRpcConnection connection, MessageChannel channel, JsonRpcOptions options)
    {
        _connection = connection;
        _channel = channel;
        _options = options;
        _readyWork = new ReadyWork(connection.Outbox);
        _responses = new ResponseMatcher(connection, _readyWork);
    }

    /// <summary>Reads until the peer stops sending.</summary>
    public async Task RunAsync(CancellationToken closed)
    {
        try
        {
            while (await ReadFrameAsync(closed).ConfigureAwait(false) is { } frame)
            {
                ParsedFrame parsed = RpcParser.Parse(frame, _options);
                if (parsed.IsBatch)
                {
                    await SortBatchAsync(parsed.Batch, closed).ConfigureAwait(false);
                    continue;
                }

                bool isHandled = parsed.IsDamaged
                    ? TryHandleDamaged(parsed.Message, parsed.Damage)
                    : TryHandleAtOnce(parsed.Message);
                if (!isHandled)
                {
                    bool hasRoom = await WaitForRoomAsync(closed).ConfigureAwait(false);
                    AddToInbox(parsed.Message, batch: null, hasRoom);
                }
            }
        }
        finally
        {
            _readyWork.Start();
        }
    }

    /// <summary>Reads the next frame. If that may take time, the work found so far is started.</summary>
    private ValueTask<ReceivedFrame?> ReadFrameAsync(CancellationToken closed)
    {
        if (_channel.HasBufferedBytes)
        {
            _readyWork.CountRead();
        }
        else
        {
            // This comes before the read, so that the work runs while the read goes to the operating system.
            _readyWork.Start();
        }

        ValueTask<ReceivedFrame?> read = _channel.ReadAsync(closed);
        if (!read.IsCompleted)
        {
            _readyWork.Start();
        }

        return read;
    }

    private async ValueTask SortBatchAsync(List<RpcMessage> batch, CancellationToken closed)
    {
        List<RpcMessage> responses = [];
        List<RpcMessage> calls = [];
        foreach (RpcMessage message in batch)
        {
            if (_responses.IsMeantAsResponse(message))
            {
                responses.Add(message);
            }
            else if (!TryHandleCancellation(message))
            {
                calls.Add(message);
            }
        }

        // The responses come last, so that their calls wait for the notifications of the batch.
        await AddBatchToInboxAsync(calls, closed).ConfigureAwait(false);
        responses.ForEach(_responses.Match);
    }

    private async ValueTask AddBatchToInboxAsync(List<RpcMessage> calls, CancellationToken closed)
    {
        if (calls.Count == 0)
        {
            return;
        }

        // Room is checked once, so that a batch is let in or refused as a whole.
        var reply = new BatchReply(calls.Count, _options.Json.MaxMessageSize);
        bool hasRoom = await WaitForRoomAsync(closed).ConfigureAwait(false);
        foreach (RpcMessage call in calls)
        {
            AddToInbox(call, reply, hasRoom);
        }
    }

    /// <summary>Handles a response or a cancellation. Gives false for any other message.</summary>
    private bool TryHandleAtOnce(RpcMessage message)
    {
        if (_responses.IsMeantAsResponse(message))
        {
            _responses.Match(message);
            return true;
        }

        return TryHandleCancellation(message);
    }

    /// <summary>Handles a notification that cancels a request or a stream. Gives false for any other message.</summary>
    private bool TryHandleCancellation(RpcMessage message)
    {
        if (message.IsNotification && message.MethodIs(ProtocolMethods.CancelRequest))
        {
            RequestId id = ProtocolMethods.ReadCancelledId(message);
            _connection.Inbox.CancelRequest(id);

            // The request may have just ended by opening a stream, whose token the peer will now never use.
            _ = _connection.Streams.AbortOpenedByAsync(id);
            message.ReleaseWithBuffer();
            return true;
        }

        if (message.IsNotification && message.MethodIs(ProtocolMethods.AbortStream))
        {
            _ = _connection.Streams.AbortAsync(ProtocolMethods.ReadStreamToken(message));
            message.ReleaseWithBuffer();
            return true;
        }

        return false;
    }

    /// <summary>
    /// Logs an unreadable message, and fails the calls that it may have answered. Gives true for a response, which
    /// needs nothing more. Gives false for any other message, which must still be answered with an error.
    /// </summary>
    private bool TryHandleDamaged(RpcMessage message, string damage)
    {
        _connection.Logger.NotHandled(damage);

        bool isResponse = message.IsResponse || (message.HasResultOrError && _responses.IsMeantAsResponse(message));

        // Stray text, such as a line that the peer printed by mistake, answers no call.
        bool startsLikeMessage = message.Source.Span.TrimStart(" \t\r\n"u8) is [(byte)'{', ..];
        if (isResponse || (startsLikeMessage && !message.NamesMethod))
        {
            _responses.MatchDamaged(message, damage);
        }

        return isResponse;
    }

    /// <summary>Pauses reading while the inbox is full, which holds the peer back.</summary>
    /// <returns>
    /// True once there is room. False if reading must go on without room, because a handler waits for the peer, whose
    /// answer may be the next message.
    /// </returns>
    private async ValueTask<bool> WaitForRoomAsync(CancellationToken closed)
    {
        while (_connection.Inbox.IsFull)
        {
            _readyWork.Start();

            // The task is taken before the two checks, so that a change between a check and the wait is not missed.
            Task change = _connection.Inbox.NextChangeAsync();
            if (_connection.Sender.IsHandlerWaiting)
            {
                return false;
            }

            if (_connection.Inbox.IsFull)
            {
                await change.WaitAsync(closed).ConfigureAwait(false);
            }
        }

        return true;
    }

    private void AddToInbox(RpcMessage message, BatchReply? batch, bool hasRoom)
    {
        var call = new IncomingCall(_connection, message, batch) { IsNeededByBarrier = IsNeededByBarrier(message) };
        bool mayStart = _connection.Inbox.Add(call, hasRoom);
        if (mayStart)
        {
            _readyWork.Add(call);
        }
    }

    /// <summary>
    /// Whether the running notification cannot end without this request: its handler has called the peer, and the peer
    /// has sent this request in order to answer. A notification is a barrier that holds back later calls, so such a
    /// request must be let past.
    /// </summary>
    private bool IsNeededByBarrier(RpcMessage message)
    {
        if (message.Cause.IsEmpty || message.IsNotification)
        {
            return false;
        }

        PendingCall? cause = _connection.PendingCalls.Find(RequestId.FromJson(message.Cause));
        return cause is { IsNeededByBarrier: true };
    }
}
