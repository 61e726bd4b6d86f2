using System.Runtime.CompilerServices;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;

namespace Keyway.JsonRpc;

/// <summary>Sends calls to the peer, and matches its responses to them.</summary>
internal sealed class Caller(JsonRpcConnection connection, JsonRpcOptions options)
{
    private readonly SemaphoreSlim _room = new(options.MaxPendingCalls);
    private int _waitingHandlers;

    public PendingCalls Pending { get; } = new();

    /// <summary>Whether a handler waits for the peer to answer or to read. If reading paused then, it might wait for ever.</summary>
    public bool IsHandlerWaiting => Volatile.Read(ref _waitingHandlers) > 0;

    public SendBytes Bind(RemoteAction remote)
    {
        var method = JsonEncodedText.Encode(remote.Action.Name, JavaScriptEncoder.UnsafeRelaxedJsonEscaping);
        return (content, cancellationToken) =>
        {
            content = content.Span.SequenceEqual("null"u8) && !options.WrapParams ? default : content;
            bool wrap = options.WrapParams || Params.NeedsWrap(content.Span, remote.ContentInfo);
            return remote.Action.IsEvent ? NotifyAsync(method, content, wrap, cancellationToken)
                : remote.Action.ItemType is null
                    ? RequestAsync(method, content, wrap, isLimited: true, cancellationToken)
                : RemoteStream.OpenAsync(
                    this,
                    remote,
                    RequestAsync(method, content, wrap, isLimited: true, cancellationToken),
                    cancellationToken
                );
        };
    }

    /// <summary>Gives the work that resumes the response's caller, if it has one.</summary>
    public IThreadPoolWorkItem? Receive(RpcMessage response)
    {
        WireError? error = response.Error.Span is [] or [(byte)'n', ..] ? null : RpcError.Read(response.Error);
        if (response.Id is [] or [(byte)'n', ..])
        {
            // Only Keyway refuses so, and it would have found a request's id: this was a notification.
            if (error?.Kind == ErrorKind.Refused)
            {
                connection.Logger.NotHandled("The peer refused a notification. " + ErrorText.Tame(error.Message));
                return null;
            }

            // It may be the answer to any of them, and a caller left waiting for ever is the worse outcome.
            FailAll(
                $"The peer sent {(error is null ? "a result" : $"the error \"{ErrorText.Tame(error.Message)}\"")} with no id, so it is not known which call it answers."
            );
            return null;
        }

        // No call has the id if its caller has cancelled.
        return Pending
            .Remove(RequestId.From(response.Id))
            ?.Answer(new Reply(response.Result, response.Owner) { Error = error });
    }

    /// <summary>Fails the call that an unreadable message answers, or every call if that cannot be told.</summary>
    public void ReceiveDamaged(RpcMessage response, string damage)
    {
        if (response is { IsResponse: true, Id: [not (byte)'n', ..] })
        {
            Pending
                .Remove(RequestId.From(response.Id))
                ?.Fail(new TransportException(TransportFault.BadReply, "The reply cannot be read. " + damage));
        }
        else
        {
            FailAll("A message that may have been the reply cannot be read. " + damage);
        }
    }

    [AsyncMethodBuilder(typeof(PoolingAsyncValueTaskMethodBuilder<>))]
    public async ValueTask<Reply> RequestAsync(
        JsonEncodedText method,
        ReadOnlyMemory<byte> content,
        bool wrap,
        bool isLimited,
        CancellationToken cancellationToken
    )
    {
        IncomingCall? origin = connection.RunningCall;

        // A handler's call must not wait for room: the calls that fill it may be waiting for that handler.
        isLimited &= origin is null;
        if (isLimited)
        {
            await _room.WaitAsync(cancellationToken).ConfigureAwait(false);
        }

        CountWaiting(origin, 1);
        try
        {
            using Inbox.Pause? pause = origin?.Wait();
            await connection.Outbox.RoomAsync().WaitAsync(cancellationToken).ConfigureAwait(false);
            ValueTask<Reply> outcome = Start(method, content.Span, wrap, origin, out long id);

            // Only now, so that the cancel cannot overtake the request.
            using CancellationTokenRegistration registration = cancellationToken.CanBeCanceled
                ? CancelWith(id, cancellationToken)
                : default;
            return await outcome.ConfigureAwait(false);
        }
        finally
        {
            CountWaiting(origin, -1);
            _ = isLimited ? _room.Release() : 0;
        }
    }

    /// <summary>Sends a notification of the protocol's own, which nobody waits for.</summary>
    public void Tell(JsonEncodedText method, ReadOnlySpan<byte> json)
    {
        using var message = PooledBuffer.Take();
        RpcWriter.WriteRequest(message, id: null, method, json, wrap: false, cause: null);
        _ = connection.Outbox.SendAsync(message.Span);
    }

    private ValueTask<Reply> Start(
        JsonEncodedText method,
        ReadOnlySpan<byte> content,
        bool wrap,
        IncomingCall? origin,
        out long id
    )
    {
        connection.ThrowIfNotStarted();
        PendingCall call = Pending.Add(holdsBarrier: origin is { IsNotification: true } or { IsAwaited: true }, out id);
        using var message = PooledBuffer.Take();
        RpcWriter.WriteRequest(
            message,
            id,
            method,
            content,
            wrap,
            cause: origin?.Id is { Text: null } cause ? cause.Number : null
        );
        _ = connection.Outbox.SendAsync(message.Span);
        return call.Outcome;
    }

    private CancellationTokenRegistration CancelWith(long id, CancellationToken cancellationToken) =>
        cancellationToken.UnsafeRegister((_, token) => Cancel(id, token), null);

    // The caller is released at once: the peer may never answer.
    private void Cancel(long id, CancellationToken token)
    {
        if (Pending.Remove(new(id, null)) is { } call)
        {
            Tell(RpcWriter.CancelMethod, Encoding.UTF8.GetBytes($"{{\"id\":{id}}}"));
            call.Fail(new OperationCanceledException(token));
        }
    }

    private async ValueTask<Reply> NotifyAsync(
        JsonEncodedText method,
        ReadOnlyMemory<byte> content,
        bool wrap,
        CancellationToken cancellationToken
    )
    {
        connection.ThrowIfNotStarted();
        if (connection.Outbox.RoomAsync() is { IsCompleted: false } room)
        {
            IncomingCall? origin = connection.RunningCall;
            CountWaiting(origin, 1);
            await room.WaitAsync(cancellationToken).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            CountWaiting(origin, -1);
            cancellationToken.ThrowIfCancellationRequested();
        }

        using var message = PooledBuffer.Take();
        RpcWriter.WriteRequest(message, id: null, method, content.Span, wrap, cause: null);
        if (message.Length > options.Json.MaxMessageSize)
        {
            throw new RefusedException(RefusalReason.TooLarge, JsonText.TooLarge(options.Json.MaxMessageSize));
        }

        _ = connection.Outbox.SendAsync(message.Span);
        if (connection.Outbox.IsBroken)
        {
            Pending.ThrowIfClosed();
        }

        return default;
    }

    private void CountWaiting(IncomingCall? origin, int change)
    {
        if (origin is not null)
        {
            Interlocked.Add(ref _waitingHandlers, change);
            connection.Inbox.SignalChange();
        }
    }

    private void FailAll(string reason)
    {
        connection.Logger.NotHandled(reason);
        Pending.FailAll(() => new TransportException(TransportFault.BadReply, reason), forGood: false);
    }
}
