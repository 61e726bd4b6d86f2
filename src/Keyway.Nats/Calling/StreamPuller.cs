using System.Runtime.CompilerServices;
using NATS.Client.Core;

namespace Keyway.Nats;

/// <summary>
/// The caller's side of a stream that a worker has opened. It sends one request, called a pull, for each item. So a
/// slow reader holds the handler back, and no item piles up or is dropped.
/// </summary>
internal sealed class StreamPuller(RemoteAction remote, Subjects subjects, WorkerRequests requests, SendErrors errors)
{
    /// <summary>Gives the JSON of each item. An item's bytes are valid until the next item is asked for.</summary>
    /// <param name="streamId">The id that the worker gave the stream.</param>
    /// <param name="callId">The id of the call that opened the stream.</param>
    /// <param name="cancellationToken">Stops the reading.</param>
    public async IAsyncEnumerable<ReadOnlyMemory<byte>> ReadItemsAsync(
        string streamId,
        string callId,
        [EnumeratorCancellation] CancellationToken cancellationToken
    )
    {
        string subject = subjects.OpenStream(streamId);
        bool wasEndedByWorker = false;
        try
        {
            while (!wasEndedByWorker)
            {
                NatsMsg<PooledBuffer> response = await PullAsync(subject, cancellationToken).ConfigureAwait(false);
                using PooledBuffer? payload = response.Data;
                errors.ThrowIfUnusable(response, subject);
                if (ErrorReplies.Read(response) is { } error)
                {
                    wasEndedByWorker = true;
                    throw remote.ToException(error);
                }

                PullAnswer answer = StreamHeaders.ReadAnswer(response.Headers);
                wasEndedByWorker = answer == PullAnswer.End;
                if (answer == PullAnswer.Item)
                {
                    yield return payload?.Memory ?? default;
                }
            }
        }
        finally
        {
            // The reader stopped early, or a pull failed. The worker may still have the stream open.
            if (!wasEndedByWorker)
            {
                await requests.GiveUpAsync(callId).ConfigureAwait(false);
            }
        }
    }

    private async ValueTask<NatsMsg<PooledBuffer>> PullAsync(string subject, CancellationToken cancellationToken)
    {
        try
        {
            return await requests
                .SendAsync(subject, ReadOnlyMemory<byte>.Empty, requests.TimeoutHeaders(), cancellationToken)
                .ConfigureAwait(false);
        }
        catch (Exception exception) when (SendErrors.IsTransportFailure(exception, cancellationToken))
        {
            throw errors.Translate(exception, subject, cancellationToken);
        }
    }
}
