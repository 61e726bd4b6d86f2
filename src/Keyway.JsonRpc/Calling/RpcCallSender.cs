using System.Runtime.CompilerServices;
using System.Text;
using System.Text.Encodings.Web;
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

    /// <summary>Makes the function that sends the calls of one action.</summary>
    public SendBytes CreateSendFunction(RemoteAction remote)
    {
        var method = JsonEncodedText.Encode(remote.Action.Name, JavaScriptEncoder.UnsafeRelaxedJsonEscaping);
        return (content, headers, cancellationToken) => SendAsync(remote, method, content, headers, cancellationToken);
    }

    /// <summary>Sends a request, and waits for its response.</summary>
    /// <param name="method">The method's name.</param>
    /// <param name="content">The content's JSON, or empty bytes for no content.</param>
    /// <param name="headersJson">The value of the <see cref="HeadersMember"/>, or empty bytes for no headers.</param>
    /// <param name="wrap">Whether the content is sent as <c>[content]</c>.</param>
    /// <param name="needsSlot">Whether the request counts toward <see cref="JsonRpcOptions.MaxPendingCalls"/>.</param>
    /// <param name="cancellationToken">Ends the wait, and tells the peer to cancel the request.</param>
    [AsyncMethodBuilder(typeof(PoolingAsyncValueTaskMethodBuilder<>))]
    public async ValueTask<Reply> RequestAsync(
        JsonEncodedText method,
        ReadOnlyMemory<byte> content,
        byte[] headersJson,
        bool wrap,
        bool needsSlot,
        CancellationToken cancellationToken
    )
    {
        IncomingCall? origin = connection.RunningCall;

        // A slot is one of the MaxPendingCalls places for unanswered requests. A callback must not wait for a slot: the
        // requests that hold the slots may be waiting for the handler that makes the callback.
        bool takesSlot = needsSlot && origin is null;
        if (takesSlot)
        {
            await _pendingCallSlots.WaitAsync(cancellationToken).ConfigureAwait(false);
        }

        CountWaitingHandler(origin, change: +1);
        try
        {
            using PeerWait? wait = origin?.BeginPeerWait();
            await connection.Outbox.WaitForRoomAsync().WaitAsync(cancellationToken).ConfigureAwait(false);
            ValueTask<Reply> reply = StartRequest(method, content.Span, headersJson, wrap, origin, out long id);

            // The token is registered after the request is sent, so that the cancellation cannot overtake the request.
            using CancellationTokenRegistration registration = cancellationToken.CanBeCanceled
                ? CancelRequestWith(id, cancellationToken)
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

    /// <summary>Sends one of the <see cref="ProtocolMethods"/> as a notification, without waiting for room.</summary>
    public void SendProtocolNotification(JsonEncodedText method, ReadOnlySpan<byte> paramsJson)
    {
        using var message = PooledBuffer.Take();
        RpcWriter.WriteCall(message, id: null, method, paramsJson, wrap: false, cause: null, headersJson: []);
        _ = connection.Outbox.SendAsync(message.Span);
    }

    private ValueTask<Reply> SendAsync(
        RemoteAction remote,
        JsonEncodedText method,
        ReadOnlyMemory<byte> content,
        IReadOnlyDictionary<string, string> headers,
        CancellationToken cancellationToken
    )
    {
        // A null content is sent as no "params" at all, unless the peer expects every content to be wrapped.
        if (!options.WrapParams && content.Span.SequenceEqual("null"u8))
        {
            content = default;
        }

        byte[] headersJson = HeadersMember.ToJson(headers);
        bool wrap = options.WrapParams || ParamsMapping.NeedsWrapping(content.Span, remote.ContentInfo);
        if (remote.Action.IsEvent)
        {
            return NotifyAsync(method, content, headersJson, wrap, cancellationToken);
        }

        bool returnsStream = remote.Action.ItemType is not null;
        ValueTask<Reply> reply = RequestAsync(method, content, headersJson, wrap, needsSlot: true, cancellationToken);
        return returnsStream ? RemoteStreamReader.OpenAsync(this, remote, reply, cancellationToken) : reply;
    }

    private ValueTask<Reply> StartRequest(
        JsonEncodedText method,
        ReadOnlySpan<byte> content,
        ReadOnlySpan<byte> headersJson,
        bool wrap,
        IncomingCall? origin,
        out long id
    )
    {
        connection.ThrowIfNotStarted();

        // A received notification is a barrier: calls received after it wait until its handler ends. If that handler
        // waits for this request, the peer may have to call us before it can answer, and those calls must be let past
        // the barrier. The peer marks them by putting this request's id in their "cause" member.
        bool isNeededByBarrier = origin is not null && (origin.IsNotification || origin.IsNeededByBarrier);
        PendingCall call = connection.PendingCalls.Add(isNeededByBarrier, out id);

        long? cause = origin is { Id.IsNumber: true } ? origin.Id.Number : null;
        using var message = PooledBuffer.Take();
        RpcWriter.WriteCall(message, id, method, content, wrap, cause, headersJson);
        _ = connection.Outbox.SendAsync(message.Span);
        return call.Outcome;
    }

    // Kept apart from RequestAsync, so that the lambda's closure is allocated only for a call that can be cancelled.
    private CancellationTokenRegistration CancelRequestWith(long id, CancellationToken cancellationToken) =>
        cancellationToken.UnsafeRegister((_, token) => CancelRequest(id, token), state: null);

    private void CancelRequest(long id, CancellationToken token)
    {
        if (connection.PendingCalls.Remove(RequestId.FromNumber(id)) is { } call)
        {
            string paramsJson = $$"""{"id":{{id}}}""";
            SendProtocolNotification(ProtocolMethods.CancelRequest, Encoding.UTF8.GetBytes(paramsJson));

            // The call ends at once, because the peer may never answer.
            call.Fail(new OperationCanceledException(token));
        }
    }

    private async ValueTask<Reply> NotifyAsync(
        JsonEncodedText method,
        ReadOnlyMemory<byte> content,
        byte[] headersJson,
        bool wrap,
        CancellationToken cancellationToken
    )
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
        RpcWriter.WriteCall(message, id: null, method, content.Span, wrap, cause: null, headersJson);
        ThrowIfNotificationIsTooLarge(message, headersJson);

        _ = connection.Outbox.SendAsync(message.Span);
        if (connection.Outbox.IsClosed)
        {
            // The notification may have been dropped. This throws the error that tells why the connection has ended.
            connection.PendingCalls.ThrowIfClosed();
        }

        return default;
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
