namespace Keyway.JsonRpc;

/// <summary>
/// A received request or notification, from its arrival until its response has been sent. To save allocations, this one
/// object is also the source of the handler's cancellation token, and the work item that starts the handler.
/// </summary>
/// <param name="connection">The connection that the call came on.</param>
/// <param name="message">The call's message. It is released when the response is sent.</param>
/// <param name="batch">Collects the response, if the call came in a batch.</param>
internal sealed class IncomingCall(JsonRpcConnection connection, RpcMessage message, BatchReply? batch)
    : CancellationTokenSource,
        IThreadPoolWorkItem
{
    private static readonly AsyncLocal<IncomingCall?> Ambient = new();

    /// <summary>Inside a handler, the call that is being handled. Elsewhere null.</summary>
    public static IncomingCall? Current => Ambient.Value;

    public JsonRpcConnection Connection => connection;

    public bool IsNotification { get; } = message.IsNotification;

    /// <summary>The size of the message in bytes.</summary>
    public int Size { get; } = message.Size;

    /// <summary>The request's id, or <see cref="RequestId.None"/> for a notification.</summary>
    public RequestId Id { get; } = RequestId.FromJson(message.Id);

    /// <summary>
    /// Whether the running notification cannot end before this request does: the notification's handler has called the
    /// peer, and the peer has sent this request in order to answer. A notification is a barrier that holds back later
    /// calls, so this request must be let past. See <see cref="TurnQueue"/>.
    /// </summary>
    public bool IsNeededByBarrier { get; init; }

    /// <summary>The call's index in <see cref="UnfinishedCalls"/>. It is set under the inbox's lock.</summary>
    public int UnfinishedIndex { get; set; }

    /// <summary>How many <see cref="PeerWait"/>s the call has under way. It is set under the inbox's lock.</summary>
    public int PeerWaitCount { get; set; }

    /// <summary>Whether the call has ended. It is set under the inbox's lock.</summary>
    public bool IsFinished { get; set; }

    /// <inheritdoc cref="Inbox.BeginPeerWait"/>
    public PeerWait BeginPeerWait() => connection.Inbox.BeginPeerWait(this);

    /// <summary>Starts the handler. This returns at the handler's first wait.</summary>
    public void Execute() =>
        ExecutionContext.Run(connection.HandlerContext, static call => _ = ((IncomingCall)call!).RunAsync(), this);

    /// <summary>Answers "busy" without running the handler. A notification gets no answer, so it is logged.</summary>
    public async Task RefuseAsync(string reason)
    {
        var refusal = RpcError.From(WireError.Refused(RefusalReason.Busy, reason));
        connection.Answerer.MeasureRefused(message, refusal);

        using var response = PooledBuffer.Take();
        if (IsNotification)
        {
            connection.Logger.NotHandled(reason);
        }
        else
        {
            refusal.WriteResponse(response, message.Id);
        }

        await SendAsync(response).ConfigureAwait(false);
    }

    private async Task RunAsync()
    {
        Ambient.Value = this;
        try
        {
            using var response = PooledBuffer.Take();
            await connection.Answerer.AnswerAsync(message, response, cancellation: this).ConfigureAwait(false);

            // The call counts as running until the outbox has taken the response and has room again. So if the peer
            // stops reading, we soon stop starting its calls.
            await SendAsync(response).ConfigureAwait(false);
        }
        finally
        {
            connection.Inbox.Finish(this);
        }
    }

    private Task SendAsync(PooledBuffer response)
    {
        // In a batch, the call that ends last sends the responses of all.
        PooledBuffer reply = response;
        bool isReplyComplete = true;
        if (batch is not null)
        {
            isReplyComplete = batch.Add(message, response.Span);
            reply = batch.Json;
        }

        message.ReleaseWithBuffer();
        bool hasReplyToSend = isReplyComplete && reply.Length > 0;
        return hasReplyToSend ? connection.Outbox.SendAsync(reply.Span) : Task.CompletedTask;
    }
}
