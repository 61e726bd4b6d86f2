namespace Keyway.JsonRpc;

/// <summary>
/// A connection's reading task. It reads frames and sorts their messages. Responses and cancellations take effect at
/// once, and calls go to the <see cref="Inbox"/> to wait for their turn. The loop runs none of the user's code, so a
/// handler that blocks cannot keep a response or a cancellation from being read.
/// </summary>
internal sealed class ReadingLoop(JsonRpcConnection connection, MessageChannel channel, JsonRpcOptions options)
{
    private readonly ReadyWork _readyWork = new(connection.Outbox);
    private readonly ResponseMatcher _responses = new(connection.PendingCalls, connection.Logger);

    /// <summary>Reads until the peer stops sending.</summary>
    public async Task RunAsync(CancellationToken closed)
    {
        try
        {
            while (await ReadFrameAsync(closed).ConfigureAwait(false) is { } frame)
            {
                ParsedFrame parsed = RpcParser.Parse(frame, options);
                if (parsed.IsBatch)
                {
                    await SortBatchAsync(parsed.Batch, closed).ConfigureAwait(false);
                    continue;
                }

                bool isHandled = parsed.IsDamaged
                    ? TryHandleDamaged(parsed.Message, parsed.Damage, frame)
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
        if (channel.HasBufferedBytes)
        {
            _readyWork.CountRead();
        }
        else
        {
            // This comes before the read, so that the work runs while the read goes to the operating system.
            _readyWork.Start();
        }

        ValueTask<ReceivedFrame?> read = channel.ReadAsync(closed);
        if (!read.IsCompleted)
        {
            _readyWork.Start();
        }

        return read;
    }

    private async ValueTask SortBatchAsync(List<RpcMessage> batch, CancellationToken closed)
    {
        List<RpcMessage> calls = [];
        foreach (RpcMessage message in batch)
        {
            if (!TryHandleAtOnce(message))
            {
                calls.Add(message);
            }
        }

        if (calls.Count == 0)
        {
            return;
        }

        // Room is checked once, so that a batch is let in or refused as a whole.
        var reply = new BatchReply(calls.Count, options.Json.MaxMessageSize);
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
            if (_responses.Match(message) is { } resumeCall)
            {
                _readyWork.Add(resumeCall);
            }

            // The call that got the response still has to read its result from the buffer.
            message.ReleaseWithoutBuffer();
            return true;
        }

        if (message.IsNotification && message.MethodIs(ProtocolMethods.CancelRequest))
        {
            RequestId id = ProtocolMethods.ReadCancelledId(message);
            connection.Inbox.CancelRequest(id);

            // The request may have just ended by opening a stream, whose token the peer will now never use.
            _ = connection.Streams.AbortOpenedByAsync(id);
            message.ReleaseWithBuffer();
            return true;
        }

        if (message.IsNotification && message.MethodIs(ProtocolMethods.AbortStream))
        {
            _ = connection.Streams.AbortAsync(ProtocolMethods.ReadStreamToken(message));
            message.ReleaseWithBuffer();
            return true;
        }

        return false;
    }

    /// <summary>
    /// Logs an unreadable message, and fails the calls that it may have answered. Gives true for a response, which
    /// needs nothing more. Gives false for any other message, which must still be answered with an error.
    /// </summary>
    private bool TryHandleDamaged(RpcMessage message, string damage, ReceivedFrame frame)
    {
        connection.Logger.NotHandled(damage);

        // Stray text, such as a line that the peer printed by mistake, answers no call.
        bool startsLikeMessage = frame.Bytes.Span.TrimStart(" \t\r\n"u8) is [(byte)'{', ..];
        if (startsLikeMessage && !message.HasMethod)
        {
            _responses.MatchDamaged(message, damage);
        }

        return message.IsResponse;
    }

    /// <summary>Pauses reading while the inbox is full, which holds the peer back.</summary>
    /// <returns>
    /// True once there is room. False if reading must go on without room, because a handler waits for the peer, whose
    /// answer may be the next message.
    /// </returns>
    private async ValueTask<bool> WaitForRoomAsync(CancellationToken closed)
    {
        while (connection.Inbox.IsFull)
        {
            _readyWork.Start();

            // The task is taken before the two checks, so that a change between a check and the wait is not missed.
            Task change = connection.Inbox.NextChangeAsync();
            if (connection.Sender.IsHandlerWaiting)
            {
                return false;
            }

            if (connection.Inbox.IsFull)
            {
                await change.WaitAsync(closed).ConfigureAwait(false);
            }
        }

        return true;
    }

    private void AddToInbox(RpcMessage message, BatchReply? batch, bool hasRoom)
    {
        var call = new IncomingCall(connection, message, batch) { IsNeededByBarrier = IsNeededByBarrier(message) };
        bool mayStart = connection.Inbox.Add(call, hasRoom);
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

        PendingCall? cause = connection.PendingCalls.Find(RequestId.FromJson(message.Cause));
        return cause is { IsNeededByBarrier: true };
    }
}
