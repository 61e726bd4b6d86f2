using System.Net;
using System.Runtime.CompilerServices;
using System.Runtime.ExceptionServices;

namespace Keyway.Http;

/// <summary>
/// Sends the calls of one stream action. If a stream with ids is cut, the same request is sent again with the last
/// item's id, and the caller's enumeration goes on.
/// </summary>
internal sealed class StreamSender(HttpSender sender, RemoteAction remote, StreamFormat format, HttpOptions options)
{
    private static readonly TimeSpan FirstWait = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan LongestOwnWait = TimeSpan.FromSeconds(30);

    // A connection that lasted this long was a success even if it brought no item, because a stream may be quiet.
    private static readonly TimeSpan SteadyAfter = TimeSpan.FromSeconds(15);

    private readonly ItemReader _reader = new(remote, format, options.Json.MaxMessageSize);
    private readonly HttpFaultTranslator _faults = new(remote.Action, options.Json.MaxMessageSize);

    // Other people's servers may send ids and yet not resume. So a plain stream resumes only if it declares SseItems.
    private readonly bool _mayResume = format.Kind == StreamKind.Keyway || format.SseItem is not null;

    public ValueTask<Reply> SendAsync(
        ReadOnlyMemory<byte> content,
        IReadOnlyDictionary<string, string> headers,
        CancellationToken cancellationToken
    ) => SendAsync(content, files: null, headers, cancellationToken);

    public async ValueTask<Reply> SendAsync(
        ReadOnlyMemory<byte> content,
        AttachedFiles? files,
        IReadOnlyDictionary<string, string> headers,
        CancellationToken cancellationToken
    )
    {
        var connection = new StreamConnection(format, resumeFrom: null);
        Reply reply = await sender
            .SendAsync(content, files, headers, connection, cancellationToken)
            .ConfigureAwait(false);
        if (connection.Response is not { } response)
        {
            return reply;
        }

        // An upload has been read, so it cannot be sent again.
        bool mayResume = _mayResume && files is null;

        // The content is copied, because its buffer is reused once this method returns.
        var position = new StreamPosition(remote.Action, connection.SentId);
        var call = new OpenCall(mayResume ? content.ToArray() : [], headers, position, mayResume);
        return new Reply { Items = ReadItemsAsync(call, response, cancellationToken) };
    }

    private async IAsyncEnumerable<ReadOnlyMemory<byte>> ReadItemsAsync(
        OpenCall call,
        HttpResponseMessage response,
        [EnumeratorCancellation] CancellationToken cancellationToken
    )
    {
        while (true)
        {
            long openedAt = options.TimeProvider.GetTimestamp();
            Exception cut;
            IAsyncEnumerator<ReadOnlyMemory<byte>> items = _reader
                .ReadAsync(response, call.Position, cancellationToken)
                .GetAsyncEnumerator(cancellationToken);
            await using (items.ConfigureAwait(false))
            {
                while (true)
                {
                    try
                    {
                        if (!await MoveNextAsync(items, cancellationToken).ConfigureAwait(false))
                        {
                            yield break;
                        }
                    }
                    catch (Exception exception) when (call.MayResume && MayPass(exception))
                    {
                        cut = exception;
                        break;
                    }

                    yield return items.Current;
                }
            }

            if (options.TimeProvider.GetElapsedTime(openedAt) >= SteadyAfter)
            {
                call.Position.Attempts = 0;
            }

            response = await ResumeAsync(call, cut, cancellationToken).ConfigureAwait(false);
        }
    }

    private async ValueTask<bool> MoveNextAsync(
        IAsyncEnumerator<ReadOnlyMemory<byte>> items,
        CancellationToken cancellationToken
    )
    {
        try
        {
            return await items.MoveNextAsync().ConfigureAwait(false);
        }
        catch (Exception exception) when (_faults.Translate(exception, cancellationToken) is { } translated)
        {
            throw translated;
        }
    }

    /// <summary>Opens the stream again. If that cannot be done, it throws the last fault.</summary>
    private async Task<HttpResponseMessage> ResumeAsync(
        OpenCall call,
        Exception lastFault,
        CancellationToken cancellationToken
    )
    {
        StreamPosition position = call.Position;
        while (position.Id is { Length: > 0 } id && position.Attempts < options.MaxResumeAttempts)
        {
            RequireFitForHeader(id, lastFault);
            await Task.Delay(WaitBeforeAttempt(position), options.TimeProvider, cancellationToken)
                .ConfigureAwait(false);
            position.StartAttempt();

            var connection = new StreamConnection(format, id);
            try
            {
                Reply reply = await sender
                    .SendAsync(call.Content, files: null, call.Headers, connection, cancellationToken)
                    .ConfigureAwait(false);
                return connection.Response ?? throw remote.ToException(reply.Error!);
            }
            catch (KeywayException exception) when (MayPass(exception) || MayPass(connection.Status))
            {
                lastFault = exception;
            }
        }

        ExceptionDispatchInfo.Throw(lastFault);
        return null;
    }

    private void RequireFitForHeader(string id, Exception cut)
    {
        if (!HeaderRules.IsPlainText(id))
        {
            string message =
                $"{remote.Action} was cut, and cannot resume from the id \"{ErrorText.Tame(id)}\". "
                + "A header takes only printable ASCII, with no space at either end.";
            throw new TransportException(TransportFault.Disconnected, message, cut);
        }
    }

    /// <summary>The server's wish comes first. Then the wait doubles, so that a restart can finish.</summary>
    private static TimeSpan WaitBeforeAttempt(StreamPosition position)
    {
        if (position.Attempts == 0)
        {
            return position.Retry ?? FirstWait;
        }

        double doubled = FirstWait.TotalSeconds * Math.Pow(2, position.Attempts);
        TimeSpan ownWait = TimeSpan.FromSeconds(Math.Min(doubled, LongestOwnWait.TotalSeconds));
        return position.Retry > ownWait ? position.Retry.Value : ownWait;
    }

    /// <summary>Whether a later attempt may fare better. A server that is shutting down says that it is busy.</summary>
    private static bool MayPass(Exception exception) =>
        exception
            is TransportException { Fault: TransportFault.Disconnected or TransportFault.Timeout }
                or RefusedException { Reason: RefusalReason.Busy };

    /// <summary>A proxy answers with these statuses while the server behind it is away.</summary>
    private static bool MayPass(HttpStatusCode? status) =>
        status is HttpStatusCode.BadGateway or HttpStatusCode.ServiceUnavailable or HttpStatusCode.GatewayTimeout;

    private sealed record OpenCall(
        byte[] Content,
        IReadOnlyDictionary<string, string> Headers,
        StreamPosition Position,
        bool MayResume
    );
}
