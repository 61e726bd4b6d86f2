using System.Globalization;
using System.Runtime.CompilerServices;
using System.Security.Cryptography;
using NATS.Client.Core;

namespace Keyway.Nats;

/// <summary>Sends the calls of one action, and pulls the items of its stream.</summary>
internal sealed class NatsSender(
    INatsConnection connection,
    NatsOptions options,
    Subjects subjects,
    RemoteAction remote
)
{
    private readonly string _subject = subjects.Live(remote.Action);
    private readonly string _timeout = ((long)options.Timeout.TotalMilliseconds).ToString(CultureInfo.InvariantCulture);
    private readonly NatsSubOpts _replies = new() { Timeout = options.Timeout };
    private readonly string _idPrefix = RandomNumberGenerator.GetHexString(20);
    private long _calls;

    public static Destination<TSchema> Destination<TSchema>(INatsConnection connection, NatsOptions options)
        where TSchema : ISchema<TSchema> =>
        new RemoteDestination<TSchema>(Wire.SystemName, options.Json, remote =>
            new NatsSender(connection, options, Subjects.Of<TSchema>(options), remote) is var sender
            && remote.Action.IsEvent
                ? sender.PublishAsync
                : sender.CallAsync
        );

    private async ValueTask<Reply> PublishAsync(ReadOnlyMemory<byte> content, CancellationToken cancellationToken)
    {
        try
        {
            await EnsureOpenAsync(cancellationToken).ConfigureAwait(false);
            await connection
                .PublishAsync(
                    _subject,
                    content,
                    Wire.WithTrace(null),
                    serializer: Wire.Writer,
                    cancellationToken: cancellationToken
                )
                .ConfigureAwait(false);
            return default;
        }
        catch (Exception exception) when (Translate(exception, _subject, cancellationToken) is { } translated)
        {
            throw translated;
        }
    }

    [AsyncMethodBuilder(typeof(PoolingAsyncValueTaskMethodBuilder<>))]
    private async ValueTask<Reply> CallAsync(ReadOnlyMemory<byte> content, CancellationToken cancellationToken)
    {
        string? id =
            cancellationToken.CanBeCanceled || remote.Action.ItemType is not null
                ? string.Create(CultureInfo.InvariantCulture, $"{_idPrefix}{Interlocked.Increment(ref _calls):x}")
                : null;
        NatsHeaders? headers = Wire.WithTrace(Wire.With(TimeoutHeader(), Wire.CallHeader, id));
        NatsMsg<PooledBuffer> reply;
        try
        {
            await EnsureOpenAsync(cancellationToken).ConfigureAwait(false);
            reply = await connection
                .RequestAsync(
                    _subject,
                    content,
                    headers,
                    Wire.Writer,
                    Wire.Reader,
                    replyOpts: _replies,
                    cancellationToken: cancellationToken
                )
                .ConfigureAwait(false);
        }
        catch (OperationCanceledException) when (cancellationToken.IsCancellationRequested)
        {
            await GiveUpAsync(id!).ConfigureAwait(false);
            throw;
        }
        catch (Exception exception) when (Translate(exception, _subject, cancellationToken) is { } translated)
        {
            throw translated;
        }

        if (ErrorOf(reply, _subject) is { } error)
        {
            return new Reply(Owner: reply.Data) { Error = error };
        }

        return remote.Action.ItemType is null ? new Reply(reply.Data?.Memory ?? default, reply.Data)
            : Wire.Text(reply.Headers, Wire.StreamHeader) is { } stream
                ? new Reply(Owner: reply.Data)
                {
                    Items = PullAsync(subjects.StreamPrefix + Subjects.Escape(stream), id!, cancellationToken),
                }
            : throw new TransportException(
                TransportFault.BadReply,
                $"{remote.Action} is a stream, but the worker answered with a single result."
            );
    }

    // One request for each item, so a slow reader holds the handler back, and nothing piles up or is dropped.
    private async IAsyncEnumerable<ReadOnlyMemory<byte>> PullAsync(
        string subject,
        string id,
        [EnumeratorCancellation] CancellationToken cancellationToken
    )
    {
        bool hasEnded = false;
        try
        {
            while (!hasEnded)
            {
                NatsMsg<PooledBuffer> reply = await NextAsync(subject, cancellationToken).ConfigureAwait(false);
                using PooledBuffer? item = reply.Data;
                WireError? error = ErrorOf(reply, subject);
                string? state = Wire.Text(reply.Headers, Wire.StreamHeader);
                hasEnded = error is not null || state == Wire.StreamEnd;
                if (state is null || error is not null)
                {
                    yield return error is null ? item?.Memory ?? default : throw remote.ToException(error);
                }
            }
        }
        finally
        {
            await (hasEnded ? default : GiveUpAsync(id)).ConfigureAwait(false);
        }
    }

    private async ValueTask<NatsMsg<PooledBuffer>> NextAsync(string subject, CancellationToken cancellationToken)
    {
        try
        {
            return await connection
                .RequestAsync(
                    subject,
                    ReadOnlyMemory<byte>.Empty,
                    TimeoutHeader(),
                    Wire.Writer,
                    Wire.Reader,
                    replyOpts: _replies,
                    cancellationToken: cancellationToken
                )
                .ConfigureAwait(false);
        }
        catch (Exception exception) when (Translate(exception, subject, cancellationToken) is { } translated)
        {
            throw translated;
        }
    }

    private WireError? ErrorOf(in NatsMsg<PooledBuffer> reply, string subject) =>
        reply.Error is { } damage
            ? throw new TransportException(
                TransportFault.BadReply,
                $"The reply to {remote.Action} cannot be read. {damage.Message}",
                damage
            )
        : reply.HasNoResponders ? throw Translate(new NatsNoRespondersException(), subject, default)!
        : reply.Data?.Length > options.Json.MaxMessageSize
            ? throw new TransportException(
                TransportFault.BadReply,
                $"The reply to {remote.Action} was not read. {JsonText.TooLarge(options.Json.MaxMessageSize)}"
            )
        : Wire.ReadError(reply);

    private NatsHeaders? TimeoutHeader() =>
        Wire.With(null, Wire.TimeoutHeader, options.Timeout == Wire.UsualTimeout ? null : _timeout);

    private ValueTask EnsureOpenAsync(CancellationToken cancellationToken) =>
        connection.ConnectionState == NatsConnectionState.Open
            ? default
            : Wire.AwaitOpenAsync(connection, options.Timeout, cancellationToken);

    // If this cannot be said, the timeout still ends the handler.
    private async ValueTask GiveUpAsync(string id)
    {
        try
        {
            await (
                connection.ConnectionState == NatsConnectionState.Open
                    ? connection.PublishAsync(
                        subjects.Cancel,
                        ReadOnlyMemory<byte>.Empty,
                        new() { [Wire.CallHeader] = id },
                        serializer: Wire.Writer
                    )
                    : default
            ).ConfigureAwait(false);
        }
        catch (Exception exception)
            when (exception is NatsException or ObjectDisposedException or OperationCanceledException) { }
    }

    private KeywayException? Translate(Exception exception, string subject, CancellationToken cancellationToken) =>
        exception switch
        {
            NatsNoRespondersException when subject == _subject => new TransportException(
                TransportFault.NoWorker,
                $"No worker serves {remote.Action}: nobody listens on {subject}.",
                exception
            )
            {
                Unserved = remote.Action,
            },
            NatsNoRespondersException => new TransportException(
                TransportFault.Disconnected,
                $"The worker no longer has the stream of {remote.Action}. It has stopped, or the stream stood idle too long.",
                exception
            ),
            NatsPayloadTooLargeException => new RefusedException(RefusalReason.TooLarge, Wire.TooLarge(connection)),
            NatsNoReplyException
            or NatsTimeoutException
            or OperationCanceledException when !cancellationToken.IsCancellationRequested => new TransportException(
                TransportFault.Timeout,
                $"{remote.Action} got no answer within {_timeout} ms (Timeout).",
                exception
            ),
            NatsException => new TransportException(
                TransportFault.Disconnected,
                $"{remote.Action} got no answer. {exception.Message}",
                exception
            ),
            _ => null,
        };
}
