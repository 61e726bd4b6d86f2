using System.Text.Encodings.Web;
using System.Text.Json;

namespace Keyway.JsonRpc;

/// <summary>
/// Sends the calls of one action. It decides what each message holds and how long the call may take, and leaves the
/// sending to the connection's <see cref="RpcCallSender"/>.
/// </summary>
internal sealed class ActionSender(JsonRpcConnection connection, JsonRpcOptions options, RemoteAction remote)
{
    private readonly JsonEncodedText _method = JsonEncodedText.Encode(
        remote.Action.Name,
        JavaScriptEncoder.UnsafeRelaxedJsonEscaping
    );

    private PositionalParamsWriter? _positionalWriter;

    // A peer that wants params wrapped binds an array's items to a method's parameters. With several parameters, each
    // needs an item of its own.
    private bool SendsByPosition =>
        remote.Action.HasPositionalParams || (options.WrapParams && remote.Action.HasParameterList);

    /// <inheritdoc cref="SendBytes"/>
    public ValueTask<Reply> SendAsync(
        ReadOnlyMemory<byte> content,
        IReadOnlyDictionary<string, string> headers,
        CancellationToken cancellationToken
    )
    {
        ThrowIfHeadersCannotBeSent(headers);
        ExtraMembers extras = connection.Sender.ExtrasFor(isRequest: !remote.Action.IsEvent, headers);
        OutgoingCall call = SendsByPosition ? CreatePositionalCall(content, extras) : CreateCall(content, extras);

        ValueTask<Reply> reply =
            options.CallTimeout == Timeout.InfiniteTimeSpan
                ? SendCallAsync(call, deadline: null, cancellationToken)
                : SendWithTimeLimitAsync(call, cancellationToken);

        bool returnsStream = remote.Action.ItemType is not null;
        return returnsStream
            ? RemoteStreamReader.OpenAsync(connection.Sender, remote, reply, cancellationToken)
            : reply;
    }

    private static bool IsNull(ReadOnlyMemory<byte> content) => content.Span.SequenceEqual("null"u8);

    private void ThrowIfHeadersCannotBeSent(IReadOnlyDictionary<string, string> headers)
    {
        if (options.StandardMembersOnly && headers.Count > 0)
        {
            throw new InvalidOperationException(
                $"The call of {remote.Action} has headers ({string.Join(", ", headers.Keys)}), but standard JSON-RPC "
                    + "has no member for them. Send the call without headers, or turn off StandardMembersOnly."
            );
        }
    }

    private OutgoingCall CreateCall(ReadOnlyMemory<byte> content, ExtraMembers extras)
    {
        // A null content is sent as no "params" at all, unless the peer expects every content to be wrapped, or
        // would take the parameter's default for a missing content.
        if (!options.WrapParams && !remote.Action.MustSendNull && IsNull(content))
        {
            content = default;
        }

        bool wrap = options.WrapParams || ParamsMapping.NeedsWrapping(content.Span, remote.ContentInfo);
        return new OutgoingCall(_method, content, wrap, extras);
    }

    private OutgoingCall CreatePositionalCall(ReadOnlyMemory<byte> content, ExtraMembers extras)
    {
        // A peer that takes values by position may insist on an array, even when there is no value.
        if (content.IsEmpty)
        {
            return new OutgoingCall(_method, "[]"u8.ToArray(), Wrap: false, extras);
        }

        if (ParamPositions.MarkedObjectOf(remote.Action, remote.ContentInfo) is not { } marked)
        {
            OutgoingCall usual = CreateCall(content, extras);
            return usual with { Wrap = usual.Wrap || RawJson.IsObject(content.Span) };
        }

        _positionalWriter ??= new PositionalParamsWriter(remote.Action, marked);
        byte[] values = IsNull(content) ? [] : _positionalWriter.ToArray(content);
        return new OutgoingCall(_method, values, Wrap: false, extras);
    }

    private ValueTask<Reply> SendCallAsync(OutgoingCall call, CallDeadline? deadline, CancellationToken cancellation)
    {
        if (remote.Action.IsEvent)
        {
            RpcSpans.DescribeSent(remote.Action, id: null);
            return connection.Sender.NotifyAsync(call, cancellation);
        }

        return connection.Sender.RequestAsync(call, remote.Action, deadline, cancellation);
    }

    private async ValueTask<Reply> SendWithTimeLimitAsync(OutgoingCall call, CancellationToken cancellationToken)
    {
        using var deadline = new CallDeadline(options, cancellationToken);
        try
        {
            return await SendCallAsync(call, deadline, deadline.Token).ConfigureAwait(false);
        }
        catch (OperationCanceledException)
        {
            // The caller's own cancellation must carry the caller's token, and not the deadline's.
            cancellationToken.ThrowIfCancellationRequested();
            throw deadline.CreateError(remote.Action, call.Extras);
        }
    }
}
