namespace Keyway.JsonRpc;

/// <summary>
/// Ends a <see cref="JsonRpcConnection"/>. A connection ends when it is disposed, when its input ends, or when reading
/// or writing fails. All three lead to the same steps of closing, which run only once.
/// </summary>
internal sealed class ConnectionCloser(JsonRpcConnection connection, MessageChannel channel, JsonRpcOptions options)
{
    private readonly CancellationTokenSource _closed = new();
    private readonly TaskCompletionSource _completion = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private TransportException? _firstFault;
    private volatile ClosingStage _stage = ClosingStage.Open;

    private enum ClosingStage
    {
        Open,

        /// <summary>New calls are refused. Received calls get time to finish, and their responses are sent.</summary>
        Draining,

        /// <summary>We are closing the channel, so errors of reading and writing are our own doing.</summary>
        ClosingChannel,
    }

    /// <summary>Is cancelled once the channel has closed, to end a read or a write that is still under way.</summary>
    public CancellationToken Closed => _closed.Token;

    /// <inheritdoc cref="JsonRpcConnection.Completion"/>
    public Task Completion => _completion.Task;

    /// <summary>Starts closing, unless that has been started already.</summary>
    public void BeginClosing()
    {
        ClosingStage before = Interlocked.CompareExchange(ref _stage, ClosingStage.Draining, ClosingStage.Open);
        if (before == ClosingStage.Open)
        {
            _ = CloseAsync();
        }
    }

    /// <summary>Closes the connection because the peer has stopped sending.</summary>
    public void CloseAfterEndOfInput()
    {
        FailOutgoingCalls("The peer closed the connection.");

        // If no response can reach the peer any more, as on a WebSocket, its requests are not worth finishing.
        // Notifications need no response, so they still run.
        if (!channel.CanWriteAfterEndOfInput)
        {
            connection.Inbox.CancelAll(includeNotifications: false);
        }

        BeginClosing();
    }

    /// <summary>Closes the connection because reading or writing has failed.</summary>
    public void CloseAfterFailure(Exception cause)
    {
        if (_stage == ClosingStage.ClosingChannel)
        {
            return;
        }

        var fault = new TransportException(
            TransportFault.Disconnected,
            "The connection broke. " + cause.Message,
            cause
        );
        Interlocked.CompareExchange(ref _firstFault, fault, comparand: null);
        FailOutgoingCalls(_firstFault.Message, cause);

        // Nobody will get the answers to requests. But notifications that arrived whole are still handled.
        connection.Inbox.CancelAll(includeNotifications: false);
        BeginClosing();
    }

    private async Task CloseAsync()
    {
        // No step throws, so that the later steps always run. The first wait always yields, so that the later steps
        // never run inside the code that began the closing.
        using var timeout = new CancellationTokenSource(options.ShutdownTimeout, options.TimeProvider);
        Task drained = Task.WhenAll(connection.Inbox.DrainAsync(), connection.Streams.CloseAsync());
        await drained
            .WaitAsync(timeout.Token)
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ForceYielding);

        connection.Inbox.CancelAll(includeNotifications: true);
        FailOutgoingCalls("The connection was closed.");
        connection.HeldCalls.ResumeAll();
        Task flushed = connection.Outbox.FlushAsync();
        await flushed.WaitAsync(timeout.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);

        _stage = ClosingStage.ClosingChannel;
        connection.Outbox.Close();
        await channel.CloseAsync().AsTask().ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await _closed.CancelAsync().ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        SetCompletion();
    }

    private void FailOutgoingCalls(string reason, Exception? cause = null)
    {
        Exception CreateError() => new TransportException(TransportFault.Disconnected, reason, cause);

        connection.PendingCalls.Close(CreateError);
    }

    private void SetCompletion()
    {
        if (_firstFault is null)
        {
            _completion.SetResult();
            return;
        }

        _completion.SetException(_firstFault);

        // Nobody has to await the completion. Reading the exception here keeps .NET from reporting it as unobserved.
        _ = Completion.Exception;
    }
}
