using System.Runtime.CompilerServices;

namespace Keyway.JsonRpc;

/// <summary>Pulls the items of a stream that the peer has opened.</summary>
internal static class RemoteStream
{
    public static async ValueTask<Reply> OpenAsync(
        Caller caller,
        RemoteAction remote,
        ValueTask<Reply> opening,
        CancellationToken cancellationToken
    )
    {
        Reply opened = await opening.ConfigureAwait(false);
        return opened.Error is null
            ? new Reply { Items = ReadAsync(caller, remote, opened, cancellationToken) }
            : opened;
    }

    private static async IAsyncEnumerable<ReadOnlyMemory<byte>> ReadAsync(
        Caller caller,
        RemoteAction remote,
        Reply page,
        [EnumeratorCancellation] CancellationToken cancellationToken
    )
    {
        // An opening with no token already holds all items.
        byte[]? token = Member(page, "token", remote) is { Span: [not (byte)'n', ..] } json
            ? [(byte)'[', .. json.Span, (byte)']']
            : null;
        try
        {
            while (true)
            {
                token = Member(page, "finished", remote).Span is [(byte)'t', ..] ? null : token;
                ReadOnlyMemory<byte> values = Member(page, "values", remote);
                foreach (Range item in values.Span is [(byte)'[', ..] ? Params.Items(values.Span) : [])
                {
                    yield return values[item];
                }

                page.Owner?.Dispose();
                if (token is null)
                {
                    yield break;
                }

                // An idle stream must not take the room of other calls.
                cancellationToken.ThrowIfCancellationRequested();
                page = await caller
                    .RequestAsync(RpcWriter.NextMethod, token, wrap: false, isLimited: false, cancellationToken)
                    .ConfigureAwait(false);
                if (page.Error is { } error)
                {
                    throw remote.ToException(error);
                }
            }
        }
        finally
        {
            if (token is not null)
            {
                caller.Tell(RpcWriter.AbortMethod, token);
            }
        }
    }

    private static ReadOnlyMemory<byte> Member(Reply page, string name, RemoteAction remote) =>
        page.Json.Span is [(byte)'{', ..]
            ? Params.Argument(page.Json.Span, name).ToArray()
            : throw new TransportException(
                TransportFault.BadReply,
                $"{remote.Action} returns a stream, but the reply does not open one."
            );
}
