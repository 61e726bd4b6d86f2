using System.Runtime.CompilerServices;

namespace Keyway.JsonRpc;

/// <summary>
/// Reads a stream that one of the peer's handlers has returned. The items come in pages, such as
/// <c>{"token": 1, "values": [item], "finished": false}</c>, in which any member may be missing. The response to the
/// call is the first page, and has the token with which each further page is asked for.
/// </summary>
internal static class RemoteStreamReader
{
    /// <summary>Waits for the response to the call that opens a stream, and gives a reply that has the items.</summary>
    public static async ValueTask<Reply> OpenAsync(
        RpcCallSender sender,
        RemoteAction remote,
        ValueTask<Reply> openingCall,
        CancellationToken cancellationToken
    )
    {
        Reply firstPage = await openingCall.ConfigureAwait(false);
        if (firstPage.Error is not null)
        {
            return firstPage;
        }

        return new Reply { Items = ReadItemsAsync(sender, remote, firstPage, cancellationToken) };
    }

    private static async IAsyncEnumerable<ReadOnlyMemory<byte>> ReadItemsAsync(
        RpcCallSender sender,
        RemoteAction remote,
        Reply page,
        [EnumeratorCancellation] CancellationToken cancellationToken
    )
    {
        // A first page with no token holds all the items.
        ReadOnlyMemory<byte> token = CopyMember(page, "token", remote);
        bool isOpenAtPeer = !RawJson.IsMissingOrNull(token.Span);

        // The "params" for asking for a page and for aborting the stream are both [token].
        byte[] tokenParams = isOpenAtPeer ? [(byte)'[', .. token.Span, (byte)']'] : [];
        try
        {
            while (true)
            {
                if (RawJson.IsTrue(CopyMember(page, "finished", remote).Span))
                {
                    isOpenAtPeer = false;
                }

                ReadOnlyMemory<byte> values = CopyMember(page, "values", remote);
                foreach (Range item in FindItems(values.Span))
                {
                    yield return values[item];
                }

                page.Owner?.Dispose();
                if (!isOpenAtPeer)
                {
                    yield break;
                }

                page = await RequestPageAsync(sender, tokenParams, cancellationToken).ConfigureAwait(false);
                if (page.Error is { } error)
                {
                    throw remote.ToException(error);
                }
            }
        }
        finally
        {
            if (isOpenAtPeer)
            {
                // The reader stopped early, or an error ended the reading. The peer may still hold the stream open.
                sender.SendProtocolNotification(ProtocolMethods.AbortStream, tokenParams);
            }
        }
    }

    private static ValueTask<Reply> RequestPageAsync(
        RpcCallSender sender,
        byte[] tokenParams,
        CancellationToken cancellation
    )
    {
        cancellation.ThrowIfCancellationRequested();

        // The next item may take long to come, so this request does not use up one of the MaxPendingCalls slots.
        return sender.RequestAsync(
            ProtocolMethods.NextItems,
            tokenParams,
            headersJson: [],
            wrap: false,
            needsSlot: false,
            cancellation
        );
    }

    private static List<Range> FindItems(ReadOnlySpan<byte> values) =>
        RawJson.IsArray(values) ? RawJson.FindItems(values) : [];

    /// <summary>Gives the JSON of a page's member, or empty bytes if the page has no such member.</summary>
    private static ReadOnlyMemory<byte> CopyMember(Reply page, string name, RemoteAction remote)
    {
        if (!RawJson.IsObject(page.Json.Span))
        {
            string message = $"{remote.Action} returns a stream, but the reply does not open one.";
            throw new TransportException(TransportFault.BadReply, message);
        }

        return RawJson.FindMember(page.Json.Span, name).ToArray();
    }
}
