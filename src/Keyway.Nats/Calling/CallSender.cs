using System.Globalization;
using System.Runtime.CompilerServices;
using System.Security.Cryptography;
using NATS.Client.Core;

namespace Keyway.Nats;

/// <summary>
/// Sends the calls of one action to a worker, each as a NATS request. If the action is a stream, the worker's reply
/// only opens the stream, and a <see cref="StreamPuller"/> then asks for the items.
/// </summary>
internal sealed class CallSender
{
    private readonly INatsConnection _connection;
    private readonly TimeSpan _timeout;
    private readonly ActionInfo _action;
    private readonly string _subject;
    private readonly WorkerRequests _requests;
    private readonly SendErrors _errors;
    private readonly StreamPuller _streams;

    // A call's id is this prefix followed by a count. The prefix has 20 random hex digits (80 bits), so that in
    // practice no other sender makes the same id.
    private readonly string _idPrefix = RandomNumberGenerator.GetHexString(20);
    private long _idCount;

    public CallSender(INatsConnection connection, NatsOptions options, Subjects subjects, RemoteAction remote)
    {
        _connection = connection;
        _timeout = options.Timeout;
        _action = remote.Action;
        _subject = subjects.Live(remote.Action);
        _requests = new WorkerRequests(connection, subjects, options.Timeout);
        _errors = new SendErrors(connection, options, subjects, remote.Action);
        _streams = new StreamPuller(remote, subjects, _requests, _errors);
    }

    private bool IsStream => _action.ItemType is not null;

    [AsyncMethodBuilder(typeof(PoolingAsyncValueTaskMethodBuilder<>))]
    public async ValueTask<Reply> CallAsync(
        ReadOnlyMemory<byte> content,
        IReadOnlyDictionary<string, string> addedHeaders,
        CancellationToken cancellationToken
    )
    {
        // Only a call that may be cancelled needs an id. A stream is also cancelled when its reader stops early.
        bool mayBeCancelled = cancellationToken.CanBeCanceled || IsStream;
        string? callId = mayBeCancelled ? NextCallId() : null;
        NatsHeaders? headers = _requests
            .TimeoutHeaders()
            .With(CallHeaders.CallId, callId)
            .WithTrace()
            .WithAll(addedHeaders);

        NatsMsg<PooledBuffer> response;
        try
        {
            await _connection.EnsureOpenAsync(_timeout, cancellationToken).ConfigureAwait(false);
            response = await _requests.SendAsync(_subject, content, headers, cancellationToken).ConfigureAwait(false);
        }
        catch (OperationCanceledException) when (cancellationToken.IsCancellationRequested)
        {
            await _requests.GiveUpAsync(callId!).ConfigureAwait(false);
            throw;
        }
        catch (Exception exception) when (SendErrors.IsTransportFailure(exception, cancellationToken))
        {
            throw _errors.Translate(exception, _subject, cancellationToken);
        }

        return ToReply(response, callId, cancellationToken);
    }

    private string NextCallId()
    {
        long number = Interlocked.Increment(ref _idCount);
        return string.Create(CultureInfo.InvariantCulture, $"{_idPrefix}{number:x}");
    }

    private Reply ToReply(in NatsMsg<PooledBuffer> response, string? callId, CancellationToken cancellationToken)
    {
        _errors.ThrowIfUnusable(response, _subject);
        PooledBuffer? payload = response.Data;
        if (ErrorReplies.Read(response) is { } error)
        {
            return new Reply(Owner: payload) { Error = error };
        }

        if (!IsStream)
        {
            return new Reply(Json: payload?.Memory ?? default, Owner: payload);
        }

        if (StreamHeaders.ReadStreamId(response.Headers) is not { } streamId)
        {
            throw new TransportException(
                TransportFault.BadReply,
                $"{_action} is a stream, but the worker answered with a single result."
            );
        }

        return new Reply(Owner: payload) { Items = _streams.ReadItemsAsync(streamId, callId!, cancellationToken) };
    }
}
