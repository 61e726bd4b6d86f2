using System.Runtime.CompilerServices;
using System.Text;
using System.Text.Json;

namespace Keyway.JsonRpc;

/// <summary>
/// Sends our requests and notifications to the peer. Each request then waits in the <see cref="PendingCallTable"/>
/// until the <see cref="ResponseMatcher"/> gives it its response.
/// </summary>
/// <remarks>
/// A call that one of the connection's own handlers makes is a callback. Its <c>origin</c> is the received call that
/// the handler is working on. For any other call, the origin is null.
/// </remarks>
internal sealed class RpcCallSender(JsonRpcConnection connection, JsonRpcOptions options)
{
    private readonly SemaphoreSlim _pendingCallSlots = new(options.MaxPendingCalls);
    private int _waitingHandlers;

    /// <summary>
    /// Whether a handler waits for the peer to answer or to read. Reading must not pause then, or the handler might
    /// wait for ever.
    /// </summary>
    public bool IsHandlerWaiting => Volatile.Read(ref _waitingHandlers) > 0;

    /// <summary>Gives the members beyond the specification's for a call that the current code makes.</summary>
    public ExtraMembers ExtrasFor(bool isRequest, IReadOnlyDictionary<string, string> headers)
    {
        if (options.StandardMembersOnly)
        {
            return default;
        }

        // If a notification's handler at the peer waits for the request that we are handling, the peer must let this
        // request past that notification. The "cause" member tells it so.
        IncomingCall? origin = isRequest ? connection.RunningCall : null;
        long? cause = origin is { Id.IsNumber: true } ? origin.Id.Number : null;
        return new ExtraMembers(ExtraMembers.CurrentTrace, cause, HeadersMember.ToJson(headers));
    }

    /// <summary>Sends a request, and waits for its response.</summary>
    /// <param name="call">The request.</param>
    /// <param name="action">
    /// The action that is called, or null for one of the <see cref="ProtocolMethods"/>. Only the call of an action
    /// counts toward <see cref="JsonRpcOptions.MaxPendingCalls"/>, because a stream's next item may take long to come.
    /// </param>
    /// <param name="deadline">Is told how far the call has come, if the call has a time limit.</param>
    /// <param name="cancellationToken">Ends the wait, and tells the peer to cancel the request.</param>
    [AsyncMethodBuilder(typeof(PoolingAsyncValueTaskMethodBuilder<>))]
    public async ValueTask<Reply> RequestAsync(
        OutgoingCall call,
        ActionInfo? action,
        CallDeadline? deadline,
        CancellationToken cancellationToken
    )
    {
        IncomingCall? origin = connection.RunningCall;

        // A slot is one of the MaxPendingCalls places for unanswered requests. A callback must not wait for a slot: the
        // requests that hold the slots may be waiting for the handler that makes the callback.
        bool takesSlot = action is not null && origin is null;
        if (takesSlot)
        {
            await _pendingCallSlots.WaitAsync(cancellationToken).ConfigureAwait(false);
        }

        CountWaitingHandler(origin, change: +1);
        try
        {
            using PeerWait? wait = origin?.BeginPeerWait();
            await connection.Outbox.WaitForRoomAsync().WaitAsync(cancellationToken).ConfigureAwait(false);
            ValueTask<Reply> reply = StartRequest(call, action, origin, out long id);
            deadline?.IsSent = true;

            // The token is registered after the request is sent, so that the cancellation cannot overtake the request.
            using CancellationTokenRegistration registration = cancellationToken.CanBeCanceled
                ? CancelRequestWith(id, deadline, cancellationToken)
                : default;
            return await reply.ConfigureAwait(false);
        }
        finally
        {
            CountWaitingHandler(origin, change: -1);
            if (takesSlot)
            {
                _pendingCallSlots.Release();
            }
        }
    }

    /// <summary>Sends one of the <see cref="ProtocolMethods"/> as a request, and waits for its response.</summary>
    public ValueTask<Reply> SendProtocolRequestAsync(
        JsonEncodedText method,
        byte[] paramsJson,
        CancellationToken cancellationToken
    )
    {
        var call = new OutgoingCall(method, paramsJson, Wrap: false, ExtrasFor(isRequest: true, HeaderSets.Empty));
        return RequestAsync(call, action: null, deadline: null, cancellationToken);
    }

    /// <summary>Sends one of the <see cref="ProtocolMethods"/> as a notification, without waiting for room.</summary>
    public void SendProtocolNotification(JsonEncodedText method, byte[] paramsJson)
    {
        var call = new OutgoingCall(method, paramsJson, Wrap: false, ExtrasFor(isRequest: false, HeaderSets.Empty));
        using var message = PooledBuffer.Take();
        RpcWriter.WriteCall(message, id: null, call);
        _ = connection.Outbox.SendAsync(message.Span);
    }

    /// <summary>Sends a notification as soon as the outbox has room. The reply is always empty.</summary>
    public async ValueTask<Reply> NotifyAsync(OutgoingCall call, CancellationToken cancellationToken)
    {
        connection.ThrowIfNotStarted();
        Task room = connection.Outbox.WaitForRoomAsync();
        if (!room.IsCompleted)
        {
            IncomingCall? origin = connection.RunningCall;
            CountWaitingHandler(origin, change: +1);
            await room.WaitAsync(cancellationToken).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            CountWaitingHandler(origin, change: -1);
            cancellationToken.ThrowIfCancellationRequested();
        }

        using var message = PooledBuffer.Take();
        RpcWriter.WriteCall(message, id: null, call);
        ThrowIfNotificationIsTooLarge(message, call.Extras.HeadersJson);

        _ = connection.Outbox.SendAsync(message.Span);
        if (connection.Outbox.IsClosed)
        {
            // The notification may have been dropped. This throws the error that tells why the connection has ended.
            connection.PendingCalls.ThrowIfClosed();
        }

        return default;
    }

    private ValueTask<Reply> StartRequest(in OutgoingCall call, ActionInfo? action, IncomingCall? origin, out long id)
    {
        connection.ThrowIfNotStarted();
        PendingCall pending = connection.PendingCalls.Add(origin, out id);
        if (action is not null)
        {
            RpcSpans.DescribeSent(action, id);
        }

        using var message = PooledBuffer.Take();
        RpcWriter.WriteCall(message, id, call);
        _ = connection.Outbox.SendAsync(message.Span);
        return pending.Outcome;
    }

    // Kept apart from RequestAsync, so that the lambda's closure is allocated only for a call that can be cancelled.
    private CancellationTokenRegistration CancelRequestWith(long id, CallDeadline? deadline, CancellationToken token) =>
        token.UnsafeRegister((_, cancelled) => CancelRequest(id, deadline, cancelled), state: null);

    private void CancelRequest(long id, CallDeadline? deadline, CancellationToken token)
    {
        PendingCall? call = connection.PendingCalls.Remove(RequestId.FromNumber(id));
        if (call is null && connection.HeldCalls.TryRemove(id, out call))
        {
            deadline?.WasHeld = true;
        }

        if (call is null)
        {
            return;
        }

        // The peer is told even if it has answered, because its answer may have opened a stream.
        string paramsJson = $$"""{"id":{{id}}}""";
        SendProtocolNotification(ProtocolMethods.CancelRequest, Encoding.UTF8.GetBytes(paramsJson));

        // The call ends at once, because the peer may never answer.
        call.Fail(new OperationCanceledException(token));
    }

    // A notification gets no response, so the caller would never learn that the peer found it too large.
    private void ThrowIfNotificationIsTooLarge(PooledBuffer message, ReadOnlySpan<byte> headersJson)
    {
        if (message.Length > options.Json.MaxMessageSize)
        {
            throw new RefusedException(RefusalReason.TooLarge, JsonText.TooLarge(options.Json.MaxMessageSize));
        }

        if (HeadersMember.IsTooLarge(headersJson, options.MaxHeaderSize))
        {
            throw new RefusedException(RefusalReason.TooLarge, HeadersMember.DescribeTooLarge(options.MaxHeaderSize));
        }
    }

    /// <summary>Keeps <see cref="IsHandlerWaiting"/> up to date, and wakes the reading loop if it is paused.</summary>
    private void CountWaitingHandler(IncomingCall? origin, int change)
    {
        if (origin is not null)
        {
            Interlocked.Add(ref _waitingHandlers, change);
            connection.Inbox.SignalChange();
        }
    }
}
