using System.Diagnostics;
using System.Runtime.CompilerServices;
using NATS.Client.Core;
using NATS.Client.JetStream;
using NATS.Client.JetStream.Models;

namespace Keyway.Nats;

/// <summary>Stores messages in one JetStream stream. It tries again until the server confirms or refuses.</summary>
internal sealed class StreamPublisher(JetStreamApi api, Subjects subjects, StreamKeeper keeper, TimeSpan timeout)
{
    private static readonly TimeSpan PauseBetweenAttempts = TimeSpan.FromMilliseconds(100);

    // The client's own retrying is kept to a minimum, because this class does the retrying.
    private static readonly NatsJSPubOpts OneAttempt = new() { RetryAttempts = 1 };

    private readonly StreamCheck _check = new(keeper);

    private INatsConnection Connection => api.Connection;

    /// <summary>Returns once the server has stored the message. Gives false if the message is a duplicate.</summary>
    /// <exception cref="KeywayException">The server refused, or did not confirm within the timeout.</exception>
    /// <exception cref="InvalidOperationException">The stream's settings could lose the message.</exception>
    [AsyncMethodBuilder(typeof(PoolingAsyncValueTaskMethodBuilder<>))]
    public async ValueTask<bool> StoreAsync(MessageToStore message, CancellationToken cancellationToken)
    {
        using var deadline = CancellationTokenSource.CreateLinkedTokenSource(cancellationToken);
        deadline.CancelAfter(timeout);
        try
        {
            return await PublishUntilConfirmedAsync(message, deadline.Token).ConfigureAwait(false);
        }
        catch (OperationCanceledException exception) when (!cancellationToken.IsCancellationRequested)
        {
            throw JetStreamErrors.TimedOut(exception, api, keeper.Name);
        }
        catch (NatsException exception)
        {
            throw JetStreamErrors.Translate(exception, api, keeper.Name);
        }
    }

    [AsyncMethodBuilder(typeof(PoolingAsyncValueTaskMethodBuilder<>))]
    private async ValueTask<bool> PublishUntilConfirmedAsync(MessageToStore message, CancellationToken deadline)
    {
        string subject = subjects.Stored(message.Kind, message.NameTokens);
        bool wasAnyAnswerLost = false;
        long? idPendingSince = null;
        while (true)
        {
            await Connection.EnsureOpenAsync(Timeout.InfiniteTimeSpan, deadline).ConfigureAwait(false);
            if (!await TryCheckStreamAsync(deadline).ConfigureAwait(false))
            {
                await Task.Delay(PauseBetweenAttempts, deadline).ConfigureAwait(false);
                continue;
            }

            long attemptStart = Stopwatch.GetTimestamp();
            try
            {
                // Watching for a denial takes time, so it begins only once an answer has stayed away.
                ValueTask<PubAckResponse> attempt = wasAnyAnswerLost
                    ? PublishWatchedAsync(subject, message, deadline)
                    : PublishOnceAsync(subject, message, deadline);
                PubAckResponse answer = await attempt.ConfigureAwait(false);
                if (!JetStreamErrors.IsIdPending(answer))
                {
                    ThrowIfNotStored(answer);

                    // If an earlier attempt's answer was lost, that attempt may have stored the message. The server
                    // then reports a duplicate of our own message, so the message still counts as new.
                    return !answer.Duplicate || wasAnyAnswerLost;
                }

                idPendingSince ??= attemptStart;
                if (Stopwatch.GetElapsedTime(idPendingSince.Value) > JetStreamApi.RequestTimeout)
                {
                    throw JetStreamErrors.IdStaysPending(keeper.Name);
                }
            }
            catch (NatsException exception) when (JetStreamErrors.IsUnanswered(exception))
            {
                if (WasAnswerLost(attemptStart))
                {
                    wasAnyAnswerLost = true;
                }
                else
                {
                    _check.Forget();
                }
            }

            await Task.Delay(PauseBetweenAttempts, deadline).ConfigureAwait(false);
        }
    }

    /// <summary>Gives false if JetStream has not answered, so that the stream's settings are still unknown.</summary>
    private async ValueTask<bool> TryCheckStreamAsync(CancellationToken deadline)
    {
        try
        {
            await _check.EnsureAsync(deadline).ConfigureAwait(false);
            return true;
        }
        catch (NatsException exception) when (JetStreamErrors.IsUnanswered(exception))
        {
            return false;
        }
    }

    private ValueTask<PubAckResponse> PublishWatchedAsync(
        string subject,
        MessageToStore message,
        CancellationToken deadline
    ) => PermissionWatch.SendAsync(Connection, subject, token => PublishOnceAsync(subject, message, token), deadline);

    private ValueTask<PubAckResponse> PublishOnceAsync(
        string subject,
        MessageToStore message,
        CancellationToken deadline
    )
    {
        NatsHeaders? headers = message.Headers.With(StoredFormat.IdHeader, message.DeduplicationId);
        return api.Context.PublishAsync(subject, message.Content, RawPayloads.Writer, OneAttempt, headers, deadline);
    }

    private void ThrowIfNotStored(PubAckResponse answer)
    {
        if (answer.Error is { } error)
        {
            throw new NatsJSApiException(error);
        }

        if (answer.Stream != keeper.Name)
        {
            throw new InvalidOperationException(
                $"The message went to the stream {answer.Stream}, but workers read {keeper.Name}. "
                    + $"Take the subjects of {subjects.Prefix} out of {answer.Stream}."
            );
        }
    }

    /// <summary>
    /// Tells a lost answer from a missing stream, because the client throws the same exception for both. A missing
    /// stream is reported at once. So if the attempt took more than half of its timeout, or the connection is down, the
    /// answer counts as lost.
    /// </summary>
    private bool WasAnswerLost(long attemptStart) =>
        Stopwatch.GetElapsedTime(attemptStart) > JetStreamApi.RequestTimeout / 2 || !Connection.IsOpen();
}
