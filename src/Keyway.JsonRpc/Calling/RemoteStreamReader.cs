using System.Runtime.CompilerServices;

namespace Keyway.JsonRpc;

/// <summary>
/// Reads a stream that one of the peer's handlers has returned. The items come in pages, such as
/// <c>{"token": 1, "values": [item], "finished": false}</c>. The response to the call is the first page, in which any
/// member may be missing. It has the token with which each further page is asked for.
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
        var stream = new RemoteStreamHandle(sender, CopyMember(page, "token", remote).Span);

        // The caller may cancel between two reads, when there is no request to cancel. The peer must hear of that too.
        using CancellationTokenRegistration registration = cancellationToken.UnsafeRegister(
            static handle => ((RemoteStreamHandle)handle!).Abort(),
            stream
        );
        try
        {
            while (true)
            {
                if (IsLastPage(page, remote))
                {
                    stream.MarkFinished();
                }

                ReadOnlyMemory<byte> values = CopyMember(page, "values", remote);
                foreach (Range item in FindItems(values.Span))
                {
                    yield return values[item];
                }

                page.Owner?.Dispose();
                if (stream.IsFinished)
                {
                    yield break;
                }

                page = await ReadNextPageAsync(stream, remote, cancellationToken).ConfigureAwait(false);
            }
        }
        finally
        {
            // If the reader stopped early, or an error ended the reading, the peer may still hold the stream open.
            stream.Abort();
        }
    }

    [AsyncMethodBuilder(typeof(PoolingAsyncValueTaskMethodBuilder<>))]
    private static async ValueTask<Reply> ReadNextPageAsync(
        RemoteStreamHandle stream,
        RemoteAction remote,
        CancellationToken cancellationToken
    )
    {
        Reply page = await stream.RequestPageAsync(cancellationToken).ConfigureAwait(false);
        if (page.Error is { } error)
        {
            // After a cancellation, the error may only say that the stream has been aborted.
            cancellationToken.ThrowIfCancellationRequested();
            throw remote.ToException(error);
        }

        // A peer that gives the same answer to every request would otherwise be asked for ever.
        bool hasValues =
            RawJson.IsObject(page.Json.Span) && RawJson.IsArray(RawJson.FindMember(page.Json.Span, "values"));
        if (!hasValues && !IsLastPage(page, remote))
        {
            string message = $"{remote.Action} returns a stream, but a reply has neither \"values\" nor its end.";
            throw new TransportException(TransportFault.BadReply, message);
        }

        return page;
    }

    private static bool IsLastPage(Reply page, RemoteAction remote) =>
        RawJson.IsTrue(CopyMember(page, "finished", remote).Span);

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
