using System.Diagnostics;
using NATS.Client.Core;
using NATS.Client.JetStream;
using NATS.Client.JetStream.Models;

namespace Keyway.Nats;

/// <summary>
/// Opens the JetStream streams of one schema, and stores messages in them. Queues and workers use it.
/// </summary>
/// <param name="connection">The connection.</param>
/// <param name="subjects">The schema's subjects.</param>
/// <param name="options">Its timeout is how long a whole operation may take, with all its attempts.</param>
internal sealed class JetStreamStorage(INatsConnection connection, Subjects subjects, NatsOptions options)
{
    // How long a single request waits for JetStream's answer.
    private static readonly TimeSpan RequestTimeout = TimeSpan.FromSeconds(5);
    private static readonly TimeSpan PauseBetweenAttempts = TimeSpan.FromMilliseconds(100);

    // Any number of services may read an event, so no acknowledgement can remove it. It is removed by age instead.
    private static readonly TimeSpan EventLifetime = TimeSpan.FromDays(7);

    private readonly INatsJSContext _jetStream = new NatsJSContext(
        connection,
        new NatsJSOpts(connection.Opts, requestTimeout: RequestTimeout)
    );

    /// <summary>
    /// Gives a stream, and creates it if it is missing. An existing stream is left as it is, so that its operator may
    /// give it replicas or limits.
    /// </summary>
    public async ValueTask<INatsJSStream> OpenStreamAsync(StorageKind kind, CancellationToken cancellationToken)
    {
        string name = StoredFormat.StreamName(subjects, kind);
        try
        {
            return await _jetStream.GetStreamAsync(name, cancellationToken: cancellationToken).ConfigureAwait(false);
        }
        catch (NatsJSApiException exception) when (JetStreamErrors.IsMissingStream(exception))
        {
            var config = new StreamConfig(name, [subjects.AllStored(kind)])
            {
                Storage = StreamConfigStorage.File,
                Retention = kind == StorageKind.Queue ? StreamConfigRetention.Workqueue : StreamConfigRetention.Limits,
                MaxAge = kind == StorageKind.Events ? EventLifetime : default,
            };
            return await _jetStream.CreateStreamAsync(config, cancellationToken).ConfigureAwait(false);
        }
    }

    /// <summary>Returns once the server has stored the message. Gives false if the message is a duplicate.</summary>
    public ValueTask<bool> StoreAsync(MessageToStore message, CancellationToken cancellationToken) =>
        WithinTimeoutAsync(deadline => PublishUntilConfirmedAsync(message, deadline), cancellationToken);

    /// <summary>Runs an operation on JetStream within the timeout, and throws its failures as Keyway's own.</summary>
    public async ValueTask<T> WithinTimeoutAsync<T>(
        Func<CancellationToken, ValueTask<T>> operation,
        CancellationToken cancellationToken
    )
    {
        using var deadline = CancellationTokenSource.CreateLinkedTokenSource(cancellationToken);
        deadline.CancelAfter(options.Timeout);
        try
        {
            await connection.WaitUntilOpenAsync(Timeout.InfiniteTimeSpan, deadline.Token).ConfigureAwait(false);
            return await operation(deadline.Token).ConfigureAwait(false);
        }
        catch (OperationCanceledException exception) when (!cancellationToken.IsCancellationRequested)
        {
            throw JetStreamErrors.TimedOut(exception);
        }
        catch (NatsException exception)
        {
            throw JetStreamErrors.Translate(exception, connection);
        }
    }

    private async ValueTask<bool> PublishUntilConfirmedAsync(MessageToStore message, CancellationToken deadline)
    {
        bool wasAnyAnswerLost = false;
        while (true)
        {
            await connection.WaitUntilOpenAsync(Timeout.InfiniteTimeSpan, deadline).ConfigureAwait(false);
            long attemptStart = Stopwatch.GetTimestamp();
            try
            {
                PubAckResponse answer = await PublishOnceAsync(message, deadline).ConfigureAwait(false);
                if (answer.Error is { } error)
                {
                    throw new NatsJSApiException(error);
                }

                // If an earlier attempt's answer was lost, that attempt may have stored the message. The server then
                // reports a duplicate of our own message, so the message still counts as new.
                return !answer.Duplicate || wasAnyAnswerLost;
            }
            catch (NatsException exception) when (JetStreamErrors.IsUnanswered(exception))
            {
                if (WasAnswerLost(attemptStart))
                {
                    wasAnyAnswerLost = true;
                }
                else
                {
                    await TryCreateStreamAsync(message.Kind, deadline).ConfigureAwait(false);
                }
            }

            await Task.Delay(PauseBetweenAttempts, deadline).ConfigureAwait(false);
        }
    }

    private ValueTask<PubAckResponse> PublishOnceAsync(MessageToStore message, CancellationToken deadline)
    {
        // The client changes the headers that it is given, so each attempt gets a copy.
        NatsHeaders? headers = message.Headers is null ? null : new NatsHeaders(message.Headers.ToDictionary());

        // The client's own retrying is kept to a minimum, because PublishUntilConfirmedAsync does the retrying.
        var publishing = new NatsJSPubOpts { MsgId = message.DeduplicationId, RetryAttempts = 1 };
        string subject = subjects.Stored(message.Kind, message.NameTokens);
        return _jetStream.PublishAsync(subject, message.Content, RawPayloads.Writer, publishing, headers, deadline);
    }

    /// <summary>
    /// Tells a lost answer from a missing stream, because the client throws the same exception for both. A missing
    /// stream is reported at once. So if the attempt took more than half of its timeout, or the connection is down, the
    /// answer counts as lost.
    /// </summary>
    private bool WasAnswerLost(long attemptStart) =>
        Stopwatch.GetElapsedTime(attemptStart) > RequestTimeout / 2 || !connection.IsOpen();

    private async ValueTask TryCreateStreamAsync(StorageKind kind, CancellationToken cancellationToken)
    {
        try
        {
            await OpenStreamAsync(kind, cancellationToken).ConfigureAwait(false);
        }
        catch (NatsException exception) when (JetStreamErrors.IsUnanswered(exception))
        {
            // A NATS user who may only publish gets no answer when it looks a stream up. That failure is ignored, so
            // that the next attempt to publish still takes place.
        }
    }
}
