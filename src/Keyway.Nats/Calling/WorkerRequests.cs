using NATS.Client.Core;

namespace Keyway.Nats;

/// <summary>
/// Sends a request to a worker under the caller's timeout, and tells workers when the caller has given a call up.
/// <see cref="CallSender"/> uses it for calls, and <see cref="StreamPuller"/> for the items of streams.
/// </summary>
internal sealed class WorkerRequests(INatsConnection connection, Subjects subjects, TimeSpan timeout)
{
    private readonly NatsSubOpts _replyOptions = new() { Timeout = timeout };

    // The default timeout needs no header.
    private readonly string? _timeoutHeaderValue =
        timeout == CallHeaders.DefaultTimeout ? null : CallHeaders.FormatTimeout(timeout);

    /// <summary>New headers that tell the worker the timeout, or null if the timeout is the default.</summary>
    public NatsHeaders? TimeoutHeaders() =>
        HeaderExtensions.With(headers: null, CallHeaders.Timeout, _timeoutHeaderValue);

    /// <summary>Sends a request and waits for its reply. It throws the NATS client's own exceptions.</summary>
    public ValueTask<NatsMsg<PooledBuffer>> SendAsync(
        string subject,
        ReadOnlyMemory<byte> content,
        NatsHeaders? headers,
        CancellationToken cancellationToken
    )
    {
        return connection.RequestAsync(
            subject,
            content,
            headers,
            RawPayloads.Writer,
            RawPayloads.Reader,
            replyOpts: _replyOptions,
            cancellationToken: cancellationToken
        );
    }

    /// <summary>Asks whichever worker has the call to cancel its handler, if that message can be sent.</summary>
    public async ValueTask GiveUpAsync(string callId)
    {
        if (!connection.IsOpen())
        {
            return;
        }

        try
        {
            var headers = new NatsHeaders { [CallHeaders.CallId] = callId };
            await connection
                .PublishAsync(subjects.Cancel, ReadOnlyMemory<byte>.Empty, headers, serializer: RawPayloads.Writer)
                .ConfigureAwait(false);
        }
        catch (Exception exception)
            when (exception is NatsException or ObjectDisposedException or OperationCanceledException)
        {
            // The cancellation does not reach the worker, but a timeout still ends the handler there.
        }
    }
}
