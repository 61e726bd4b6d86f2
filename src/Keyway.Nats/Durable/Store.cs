using System.Diagnostics;
using System.Security.Cryptography;
using System.Text;
using NATS.Client.Core;
using NATS.Client.JetStream;
using NATS.Client.JetStream.Models;

namespace Keyway.Nats;

/// <summary>A schema's JetStream streams, and the stored format. Queued messages outlive releases, so none of this may change.</summary>
internal sealed class Store(INatsConnection connection, Subjects subjects, TimeSpan timeout)
{
    public const string Queue = "queue";
    public const string Events = "queued-event";
    public const string Dead = "dead";

    public const string FormatHeader = "Keyway-Format";
    public const string Format = "1";
    public const string ReasonHeader = "Keyway-Reason";
    public const string AttemptsHeader = "Keyway-Attempts";

    /// <summary>On an event: the one service that it is still for.</summary>
    public const string ServiceHeader = "Keyway-Service";

    /// <summary>The room that a message leaves for the headers that it would have as a dead letter.</summary>
    public const int HeaderRoom = 4096;

    // JetStream's codes of error.
    private const int Unavailable = 10008,
        MessageTooLarge = 10054,
        StreamNotFound = 10059;

    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(5);

    public INatsJSContext JetStream { get; } =
        new NatsJSContext(connection, new NatsJSOpts(connection.Opts, requestTimeout: Patience));

    public static string KindOf(ActionInfo action) => action.IsEvent ? Events : Queue;

    public string StreamName(string kind) => AsName($"{subjects.Prefix}.{kind}");

    public string Subject(string kind, string tokens) => $"{subjects.Prefix}.{kind}.{tokens}";

    /// <summary>Each action has its own consumer, so a message waits untouched until a worker comes that knows its action.</summary>
    public static string ConsumerName(ActionInfo action, string service) =>
        AsName((action.IsEvent ? service + ".." : "") + Subjects.Tokens(action)) is { Length: <= 128 } name
            ? name
            : Convert.ToHexString(
                SHA256.HashData(Encoding.UTF8.GetBytes($"{(action.IsEvent ? service : "")} {Subjects.Tokens(action)}"))
            );

    // A name has no dots, and with a % in it version 2.9 of the server garbles acknowledgements.
    private static string AsName(string subject) => subject.Replace('.', '~').Replace('%', '=');

    /// <summary>Creates a stream if it is missing. One that exists is left as it is, so its operator may give it replicas or limits.</summary>
    public async ValueTask<INatsJSStream> OpenAsync(string kind, CancellationToken cancellationToken)
    {
        try
        {
            return await JetStream
                .GetStreamAsync(StreamName(kind), cancellationToken: cancellationToken)
                .ConfigureAwait(false);
        }
        catch (NatsJSApiException exception) when (exception.Error.ErrCode == StreamNotFound)
        {
            // An event has no last reader that could remove it.
            var config = new StreamConfig(StreamName(kind), [Subject(kind, ">")])
            {
                Storage = StreamConfigStorage.File,
                Retention = kind == Queue ? StreamConfigRetention.Workqueue : StreamConfigRetention.Limits,
                MaxAge = kind == Events ? TimeSpan.FromDays(7) : default,
            };
            return await JetStream.CreateStreamAsync(config, cancellationToken).ConfigureAwait(false);
        }
    }

    /// <summary>Returns when the server has stored the message, and gives false if it had it already. The id makes trying again safe.</summary>
    public ValueTask<bool> PutAsync(
        string kind,
        string tokens,
        ReadOnlyMemory<byte> content,
        NatsHeaders? headers,
        string? id,
        CancellationToken cancellationToken
    ) =>
        WithinTimeoutAsync(
            async deadline =>
            {
                for (bool mayBeStored = false; ; await Task.Delay(100, deadline).ConfigureAwait(false))
                {
                    await Wire.AwaitOpenAsync(connection, Timeout.InfiniteTimeSpan, deadline).ConfigureAwait(false);
                    long start = Stopwatch.GetTimestamp();
                    try
                    {
                        PubAckResponse stored = await JetStream
                            .PublishAsync(
                                Subject(kind, tokens),
                                content,
                                Wire.Writer,
                                new() { MsgId = id, RetryAttempts = 1 },
                                headers is null ? null : new NatsHeaders(headers.ToDictionary()),
                                deadline
                            )
                            .ConfigureAwait(false);
                        return stored.Error is { } error
                            ? throw new NatsJSApiException(error)
                            : !stored.Duplicate || mayBeStored;
                    }
                    catch (NatsException exception) when (IsSilence(exception))
                    {
                        // The client has one exception for two cases. At once, it means that there is no stream; after a wait, that the answer was lost.
                        bool wasLost =
                            Stopwatch.GetElapsedTime(start) > Patience / 2
                            || connection.ConnectionState != NatsConnectionState.Open;
                        mayBeStored |= wasLost;
                        await (wasLost ? default : TryOpenAsync(kind, deadline)).ConfigureAwait(false);
                    }
                }
            },
            cancellationToken
        );

    /// <summary>Talks to JetStream for no longer than the timeout, and gives what goes wrong as Keyway's errors.</summary>
    public async ValueTask<T> WithinTimeoutAsync<T>(
        Func<CancellationToken, ValueTask<T>> talk,
        CancellationToken cancellationToken
    )
    {
        using var deadline = CancellationTokenSource.CreateLinkedTokenSource(cancellationToken);
        deadline.CancelAfter(timeout);
        try
        {
            await Wire.AwaitOpenAsync(connection, Timeout.InfiniteTimeSpan, deadline.Token).ConfigureAwait(false);
            return await talk(deadline.Token).ConfigureAwait(false);
        }
        catch (Exception exception)
            when (IsSilence(exception)
                || (exception is OperationCanceledException && !cancellationToken.IsCancellationRequested)
            )
        {
            throw new TransportException(
                TransportFault.Timeout,
                "JetStream did not answer in time. The server may be down, may lack JetStream, or may not permit this user the subject.",
                exception
            );
        }
        catch (NatsPayloadTooLargeException)
        {
            throw new RefusedException(RefusalReason.TooLarge, Wire.TooLarge(connection));
        }
        catch (NatsJSApiException refusal)
        {
            throw new RefusedException(
                refusal.Error.ErrCode == MessageTooLarge ? RefusalReason.TooLarge : RefusalReason.Busy,
                $"JetStream refused: {refusal.Error.Description}."
            );
        }
        catch (NatsException exception)
        {
            throw new TransportException(TransportFault.Disconnected, exception.Message, exception);
        }
    }

    private static bool IsSilence(Exception exception) =>
        exception
            is NatsJSPublishNoResponseException
                or NatsJSApiNoResponseException
                or NatsNoReplyException
                or NatsNoRespondersException
                or NatsTimeoutException
                or NatsJSApiException { Error.ErrCode: Unavailable };

    // A user who may only publish cannot look the stream up, and must still try again.
    private async ValueTask TryOpenAsync(string kind, CancellationToken cancellationToken)
    {
        try
        {
            await OpenAsync(kind, cancellationToken).ConfigureAwait(false);
        }
        catch (NatsException exception) when (IsSilence(exception)) { }
    }
}
