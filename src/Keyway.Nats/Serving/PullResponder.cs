using NATS.Client.Core;

namespace Keyway.Nats;

/// <summary>
/// The worker's side of one open stream. It listens on a subject of the stream's own, where the caller sends one
/// request, called a pull, for each item. It answers each pull with a <see cref="PullAnswer"/> or with an error.
/// </summary>
/// <param name="worker">What the worker's parts share.</param>
/// <param name="replies">Sends the answers.</param>
/// <param name="items">The handler's items.</param>
/// <param name="emptyPayload">The buffer for the replies that carry no item.</param>
internal sealed class PullResponder(
    WorkerContext worker,
    ReplySender replies,
    StreamItemReader items,
    PooledBuffer emptyPayload
)
{
    /// <summary>Tells the caller the stream's id, and then answers its pulls until the stream is over.</summary>
    /// <exception cref="TimeoutException">The caller sent no pull within the stream's idle timeout.</exception>
    public async Task RunAsync(string replyTo, CancellationToken cancellationToken)
    {
        string streamId = Guid.NewGuid().ToString("N");
        INatsSub<PooledBuffer> pulls = await SubscribeAsync(streamId).ConfigureAwait(false);
        await using (pulls.ConfigureAwait(false))
        {
            NatsHeaders opening = StreamHeaders.ForOpening(streamId);
            bool isOpen = await replies.SendAsync(replyTo, emptyPayload, error: null, opening).ConfigureAwait(false);
            while (isOpen)
            {
                NatsMsg<PooledBuffer> pull = await NextPullAsync(pulls, cancellationToken).ConfigureAwait(false);

                // A pull that cannot be answered is ignored.
                if (pull.ReplyTo is not null && Subjects.IsSafeToAnswer(pull.ReplyTo))
                {
                    TimeSpan timeout = CallHeaders.ReadTimeout(pull.Headers);
                    isOpen = await AnswerAsync(pull.ReplyTo, timeout, cancellationToken).ConfigureAwait(false);
                }
            }
        }
    }

    private ValueTask<INatsSub<PooledBuffer>> SubscribeAsync(string streamId)
    {
        return worker.Connection.SubscribeCoreAsync(
            worker.Subjects.OpenStream(streamId),
            serializer: RawPayloads.Reader,
            cancellationToken: CancellationToken.None
        );
    }

    private Task<NatsMsg<PooledBuffer>> NextPullAsync(INatsSub<PooledBuffer> pulls, CancellationToken cancellationToken)
    {
        Task<NatsMsg<PooledBuffer>> pull = pulls.Msgs.ReadAsync(cancellationToken).AsTask();
        return pull.WaitAsync(worker.Options.StreamIdleTimeout, CancellationToken.None);
    }

    /// <summary>Answers one pull, and gives whether the stream stays open.</summary>
    private async ValueTask<bool> AnswerAsync(string replyTo, TimeSpan pullTimeout, CancellationToken cancellationToken)
    {
        // An item may be long in coming. After half of the pull's timeout, the caller is told to ask again, so that the
        // pull does not time out. The next pull also shows that the caller is still there.
        Task<bool> reading = items.ReadAsync();
        Task waiting = ((Task)reading).WaitAsync(pullTimeout / 2, cancellationToken);
        await waiting.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);

        if (cancellationToken.IsCancellationRequested)
        {
            // Unless the worker is stopping, the caller itself has cancelled, and needs no answer.
            if (worker.Work.Stopping.IsCancellationRequested)
            {
                await replies.SendAsync(replyTo, emptyPayload, WorkerErrors.ShuttingDown).ConfigureAwait(false);
            }

            return false;
        }

        if (!reading.IsCompleted)
        {
            NatsHeaders? askAgain = StreamHeaders.ForAnswer(PullAnswer.AskAgain);
            return await replies.SendAsync(replyTo, emptyPayload, error: null, askAgain).ConfigureAwait(false);
        }

        bool hasItem = await reading.ConfigureAwait(false);
        NatsHeaders? headers = StreamHeaders.ForAnswer(hasItem ? PullAnswer.Item : PullAnswer.End);
        bool wasSent = await replies.SendAsync(replyTo, items.Current, items.Error, headers).ConfigureAwait(false);
        items.Advance();
        return hasItem && wasSent;
    }
}
