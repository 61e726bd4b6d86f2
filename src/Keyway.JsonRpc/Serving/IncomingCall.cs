namespace Keyway.JsonRpc;

/// <summary>A received request or notification, from its arrival until its response has been written. It is its own source of cancellation.</summary>
internal sealed class IncomingCall(JsonRpcConnection connection, RpcMessage message, BatchReply? batch)
    : CancellationTokenSource,
        IThreadPoolWorkItem
{
    private static readonly AsyncLocal<IncomingCall?> Ambient = new();

    /// <summary>The call whose handler is running.</summary>
    public static IncomingCall? Current => Ambient.Value;

    public JsonRpcConnection Connection => connection;

    public bool IsNotification { get; } = message.IsNotification;

    public int Size { get; } = message.Size;

    /// <summary>The id, which means nothing for a notification.</summary>
    public RequestId Id { get; } = message.Id.IsEmpty ? new(0, "") : RequestId.From(message.Id);

    /// <summary>Whether the notification now being handled is waiting, through the peer, for this request.</summary>
    public bool IsAwaited { get; init; }

    /// <summary>Whether there was room when its frame was read. A batch is let in or refused as a whole.</summary>
    public bool IsAdmitted { get; init; }

    // These three belong to the inbox, under its lock. The slot is its place among the unfinished calls.
    public int Slot { get; set; }

    public int Waits { get; set; }

    public bool IsDone { get; set; }

    /// <summary>Gives up the call's turn until the result is disposed.</summary>
    public Inbox.Pause Wait() => connection.Inbox.BeginWait(this);

    public void Execute() =>
        ExecutionContext.Run(connection.Context, static call => _ = ((IncomingCall)call!).RunAsync(), this);

    /// <summary>Answers without running anything.</summary>
    public async Task RefuseAsync(string reason)
    {
        using var response = PooledBuffer.Take();
        if (IsNotification)
        {
            connection.Logger.NotHandled(reason);
        }
        else
        {
            RpcError.From(WireError.Refused(RefusalReason.Busy, reason)).WriteResponse(response, message.Id);
        }

        await SendAsync(response).ConfigureAwait(false);
    }

    private async Task RunAsync()
    {
        Ambient.Value = this;
        try
        {
            using var response = PooledBuffer.Take();
            await connection.Responder.RespondAsync(message, response, this).ConfigureAwait(false);

            // The turn is held until the response is out, so a peer that does not read gets no more work done.
            await SendAsync(response).ConfigureAwait(false);
        }
        finally
        {
            connection.Inbox.Finish(this);
        }
    }

    private Task SendAsync(PooledBuffer response)
    {
        PooledBuffer? whole = batch is null ? response : batch.Add(message, response.Span);
        message.Release(bufferToo: true);
        return whole is { Length: > 0 } ? connection.Outbox.SendAsync(whole.Span) : Task.CompletedTask;
    }
}
