using System.Diagnostics;
using System.Net.Sockets;
using System.Runtime.CompilerServices;
using Keyway.Transports;

namespace Keyway;

/// <summary>
/// Sends the calls of one action through a function that the user gave to <see cref="RemoteDispatcher"/>.
/// </summary>
internal sealed class UserTransportSender(
    RemoteAction remote,
    Func<OutgoingCall, CancellationToken, ValueTask<CallReply>> send,
    int maxReplySize
)
{
    public async ValueTask<Reply> SendAsync(
        ReadOnlyMemory<byte> content,
        IReadOnlyDictionary<string, string> headers,
        CancellationToken cancellationToken
    )
    {
        // The content is copied, because its buffer is reused after the reply and the user's code may keep the call.
        var call = new OutgoingCall(remote.Action, content.ToArray(), HeaderSets.Merge(headers, TraceHeaders()));
        CallReply reply;
        try
        {
            reply = await send(call, cancellationToken).ConfigureAwait(false);
        }
        catch (Exception exception) when (Translate(exception) is { } translated)
        {
            cancellationToken.ThrowIfCancellationRequested();
            throw translated;
        }

        bool isStream = remote.Action.ItemType is not null;
        return reply.Kind switch
        {
            CallReplyKind.Error => new Reply { Error = ErrorOf(reply) },
            CallReplyKind.Result when !isStream => new Reply(JsonOf(reply)),
            CallReplyKind.Stream when isStream => new Reply { Items = ReadItemsAsync(reply.Items, cancellationToken) },
            _ => throw BadReply($"A reply of the kind {reply.Kind} does not fit the action."),
        };
    }

    private async IAsyncEnumerable<ReadOnlyMemory<byte>> ReadItemsAsync(
        IAsyncEnumerable<CallReply> replies,
        [EnumeratorCancellation] CancellationToken cancellationToken
    )
    {
        IAsyncEnumerator<CallReply> items = replies.GetAsyncEnumerator(cancellationToken);
        await using (items.ConfigureAwait(false))
        {
            while (await MoveNextAsync(items, cancellationToken).ConfigureAwait(false))
            {
                yield return items.Current.Kind switch
                {
                    CallReplyKind.Result => JsonOf(items.Current),
                    CallReplyKind.Error => throw remote.ToException(ErrorOf(items.Current)),
                    _ => throw BadReply("A stream cannot hold another stream."),
                };
            }
        }
    }

    private async ValueTask<bool> MoveNextAsync(IAsyncEnumerator<CallReply> items, CancellationToken cancellationToken)
    {
        try
        {
            return await items.MoveNextAsync().ConfigureAwait(false);
        }
        catch (Exception exception) when (Translate(exception) is { } translated)
        {
            cancellationToken.ThrowIfCancellationRequested();
            throw translated;
        }
    }

    private ReadOnlyMemory<byte> JsonOf(CallReply reply)
    {
        if (reply.Json.Length > maxReplySize)
        {
            throw BadReply(JsonText.TooLarge(maxReplySize));
        }

        return reply.Json;
    }

    private WireError ErrorOf(CallReply reply) =>
        WireErrorJson.ReadObject(reply.Json.Span, defaultMessage: "")
        ?? throw BadReply("Its error is not one of Keyway's.");

    private TransportException BadReply(string reason) =>
        new(TransportFault.BadReply, $"The reply to {remote.Action} cannot be read. {reason}");

    /// <summary>
    /// Turns a timeout or a network error of the user's transport into a <c>TransportException</c>. Gives null for any
    /// other exception, which then reaches the caller unchanged.
    /// </summary>
    private TransportException? Translate(Exception exception)
    {
        if (exception is not (TimeoutException or IOException or SocketException))
        {
            return null;
        }

        TransportFault fault = exception is TimeoutException ? TransportFault.Timeout : TransportFault.Disconnected;
        return new TransportException(fault, $"{remote.Action} got no answer. {exception.Message}", exception);
    }

    /// <summary>The W3C headers that let the other side join the current trace, if there is such a trace.</summary>
    private static IReadOnlyDictionary<string, string> TraceHeaders()
    {
        if (Activity.Current is not { IdFormat: ActivityIdFormat.W3C, Id: { } traceParent } activity)
        {
            return HeaderSets.Empty;
        }

        List<KeyValuePair<string, string>> headers = [new("traceparent", traceParent)];
        if (activity.TraceStateString is { } traceState && HeaderRules.IsPlainText(traceState))
        {
            headers.Add(new("tracestate", traceState));
        }

        return HeaderSets.Copy(headers);
    }
}
