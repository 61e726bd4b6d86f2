using System.Threading.Channels;
using NATS.Client.Core;
using NATS.Client.JetStream;

namespace Keyway.Nats;

/// <summary>
/// Pulls messages from a consumer, one pull after another. A pull is one request for the consumer's next messages. The
/// NATS client's own fetch does not serve here: it cannot be shorter than a second, and it does not tell why the server
/// has turned it down.
/// </summary>
/// <param name="api">The way to JetStream.</param>
/// <param name="receive">Takes each message, before its pull ends.</param>
internal sealed class PullInbox(JetStreamApi api, Action<NatsJSMsg<PooledBuffer>> receive) : IAsyncDisposable
{
    // The statuses with which the server ends a pull in the usual way.
    private const int NoMessages = 404;
    private const int TimeIsUp = 408;

    // How long past a pull's expiry the server may be silent.
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(1.5);

    // The server sends no more than a pull asks for, so this needs no bound of its own.
    private readonly Channel<NatsMsg<PooledBuffer>> _arrived = Channel.CreateUnbounded<NatsMsg<PooledBuffer>>();

    private DirectSubscription? _subscription;

    // How many more messages the current pull may bring.
    private int _expected;

    public async ValueTask<PullResult> PullAsync(
        ActionConsumer consumer,
        PullRequest request,
        CancellationToken aborted
    )
    {
        _subscription ??= await SubscribeAsync(aborted).ConfigureAwait(false);
        _expected = request.Size;
        string subject = api.SubjectOf($"CONSUMER.MSG.NEXT.{consumer.Stream}.{consumer.Name}");
        await api
            .Connection.PublishAsync(
                subject,
                request.ToJson(),
                null,
                _subscription.Subject,
                RawPayloads.Writer,
                cancellationToken: aborted
            )
            .ConfigureAwait(false);

        PullResult? result = await ReadToEndAsync(request.Expiry + Patience, aborted).ConfigureAwait(false);
        if (result is { End: PullEnd.Answered } answered)
        {
            return answered;
        }

        // The pull may still be open, even after a rejection: a consumer's new leader also rejects pulls that have ended.
        // The server forgets a pull when nobody listens for it. Draining still takes the messages on their way here.
        await _subscription.DrainAsync(aborted).ConfigureAwait(false);
        TakeArrived();
        await DisposeAsync().ConfigureAwait(false);
        return result ?? new PullResult(PullEnd.Unanswered);
    }

    /// <summary>Ends the subscription. The next pull, if there is one, gets a new subscription.</summary>
    public async ValueTask DisposeAsync()
    {
        DirectSubscription? subscription = _subscription;
        _subscription = null;
        if (subscription is not null)
        {
            await subscription.DisposeAsync().AsTask().ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }

        // What is left has no place in the worker. The server will deliver it again.
        while (_arrived.Reader.TryRead(out NatsMsg<PooledBuffer> unwanted))
        {
            unwanted.Data?.Dispose();
        }
    }

    private async ValueTask<DirectSubscription> SubscribeAsync(CancellationToken aborted)
    {
        // The connection's usual inboxes share a subscription, and go by subject. A stored message keeps its own subject.
        string inbox = api.Context.NewBaseInbox();
        var subscription = new DirectSubscription(api.Connection, inbox, queueGroup: null, message =>
            _arrived.Writer.TryWrite(message)
        );
        await api.Connection.AddSubAsync(subscription, aborted).ConfigureAwait(false);
        return subscription;
    }

    /// <summary>Gives null if nothing has come for the given time.</summary>
    private async ValueTask<PullResult?> ReadToEndAsync(TimeSpan longestSilence, CancellationToken aborted)
    {
        using var silence = CancellationTokenSource.CreateLinkedTokenSource(aborted);
        while (true)
        {
            silence.CancelAfter(longestSilence);
            try
            {
                await _arrived.Reader.WaitToReadAsync(silence.Token).ConfigureAwait(false);
            }
            catch (OperationCanceledException)
            {
                return null;
            }

            if (TakeArrived() is { } result)
            {
                return result;
            }
        }
    }

    /// <summary>Passes on the messages that have come. Gives null if the pull goes on.</summary>
    private PullResult? TakeArrived()
    {
        while (_arrived.Reader.TryRead(out NatsMsg<PooledBuffer> message))
        {
            // A stored message has a reply subject, for its acknowledgement. A status from the server has none.
            if (string.IsNullOrEmpty(message.ReplyTo))
            {
                return ResultOf(message.Headers);
            }

            receive(new NatsJSMsg<PooledBuffer>(message, api.Context));
            _expected--;
            if (_expected == 0)
            {
                return new PullResult(PullEnd.Answered);
            }
        }

        return null;
    }

    private static PullResult ResultOf(NatsHeaders? status)
    {
        if (status?.Code is NoMessages or TimeIsUp)
        {
            return new PullResult(PullEnd.Answered);
        }

        return new PullResult(PullEnd.Rejected, $"{status?.Code} {status?.MessageText}".TrimEnd());
    }
}
