using System.Diagnostics;
using NATS.Client.Core;
using NATS.Client.JetStream;

namespace Keyway.Nats;

/// <summary>How a <see cref="Pull"/> has ended.</summary>
internal enum PullEnd
{
    /// <summary>The server has sent all that was asked for, or all that it had.</summary>
    Answered,

    /// <summary>The server has not ended the pull. The consumer may be gone, or may have too many messages pending.</summary>
    Unanswered,

    /// <summary>The server has turned the pull down, because the consumer is gone or its limits have changed.</summary>
    Rejected,
}

/// <summary>
/// One request for the next messages of a consumer. The NATS client's own fetch does not serve here: it cannot be
/// shorter than a second, and it does not tell why the server has turned it down.
/// </summary>
/// <param name="api">The way to JetStream.</param>
/// <param name="consumer">The consumer to ask.</param>
/// <param name="request">What to ask for.</param>
/// <param name="receive">Takes each message. It runs on the connection's reading loop, so it must not block.</param>
internal sealed class Pull(
    JetStreamApi api,
    ActionConsumer consumer,
    PullRequest request,
    Action<Pull, NatsJSMsg<PooledBuffer>> receive
)
{
    // The statuses with which the server ends a pull in the usual way.
    private const int NoMessages = 404;
    private const int TimeIsUp = 408;

    // How long past the pull's expiry the server may be silent.
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(1.5);

    private readonly TaskCompletionSource<PullEnd> _end = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly Lock _lock = new();
    private bool _isClosed;

    public ActionConsumer Consumer => consumer;

    /// <summary>A timestamp from before the server could have sent any message of this pull.</summary>
    public long StartedAt { get; } = Stopwatch.GetTimestamp();

    /// <summary>How many messages have come. It is final once <see cref="RunAsync"/> has ended.</summary>
    public int Received { get; private set; }

    /// <summary>The server's words, if it has rejected the pull.</summary>
    public string? Rejection { get; private set; }

    public async ValueTask<PullEnd> RunAsync(CancellationToken aborted)
    {
        INatsConnection connection = api.Connection;

        // The connection's usual inboxes share a subscription, and go by subject. A stored message keeps its own subject.
        string inbox = api.Context.NewBaseInbox();
        string subject = api.SubjectOf($"CONSUMER.MSG.NEXT.{consumer.Stream}.{consumer.Name}");
        var subscription = new DirectSubscription(connection, inbox, queueGroup: null, Receive);
        try
        {
            await connection.AddSubAsync(subscription, aborted).ConfigureAwait(false);
            await connection
                .PublishAsync(subject, request.ToJson(), null, inbox, RawPayloads.Writer, cancellationToken: aborted)
                .ConfigureAwait(false);
            if (await WaitForEndAsync(aborted).ConfigureAwait(false))
            {
                return await _end.Task.ConfigureAwait(false);
            }

            // Draining tells the server that nobody listens any more, but still takes the messages on their way here.
            await subscription.DrainAsync(aborted).ConfigureAwait(false);
            return PullEnd.Unanswered;
        }
        finally
        {
            Close();
            await subscription.DisposeAsync().ConfigureAwait(false);
        }
    }

    /// <summary>Gives false if the server has fallen silent. Many large messages may take longer than the expiry.</summary>
    private async ValueTask<bool> WaitForEndAsync(CancellationToken aborted)
    {
        int receivedBefore;
        do
        {
            receivedBefore = Received;
            Task end = _end.Task.WaitAsync(request.Expiry + Patience, aborted);
            await end.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        } while (!_end.Task.IsCompleted && Received > receivedBefore);

        return _end.Task.IsCompleted;
    }

    private void Receive(NatsMsg<PooledBuffer> message)
    {
        // A stored message has a reply subject, for its acknowledgement. A status from the server has none.
        if (string.IsNullOrEmpty(message.ReplyTo))
        {
            ReceiveStatus(message.Headers);
            return;
        }

        lock (_lock)
        {
            // The fetcher has given this message's place away. The server will deliver the message again.
            if (_isClosed || Received == request.Size)
            {
                message.Data?.Dispose();
                return;
            }

            Received++;
            receive(this, new NatsJSMsg<PooledBuffer>(message, api.Context));
        }

        if (Received == request.Size)
        {
            _end.TrySetResult(PullEnd.Answered);
        }
    }

    private void ReceiveStatus(NatsHeaders? status)
    {
        if (status?.Code is NoMessages or TimeIsUp)
        {
            _end.TrySetResult(PullEnd.Answered);
            return;
        }

        Rejection = $"{status?.Code} {status?.MessageText}".TrimEnd();
        _end.TrySetResult(PullEnd.Rejected);
    }

    private void Close()
    {
        lock (_lock)
        {
            _isClosed = true;
        }
    }
}
