namespace Keyway.JsonRpc;

/// <summary>
/// A stream that the peer holds open for us, known by its token. The reader's cancellation may abort the stream from
/// another thread, so this class makes sure that the peer is told once at most.
/// </summary>
internal sealed class RemoteStreamHandle
{
    private readonly RpcCallSender _sender;

    // The "params" for asking for a page and for aborting the stream are both [token].
    private readonly byte[] _tokenParams;
    private bool _needsAbort;

    /// <param name="sender">The way to the peer.</param>
    /// <param name="token">The JSON of the token. If it is missing or null, the first page held all the items.</param>
    public RemoteStreamHandle(RpcCallSender sender, ReadOnlySpan<byte> token)
    {
        _sender = sender;
        _tokenParams = [(byte)'[', .. token, (byte)']'];
        IsFinished = RawJson.IsMissingOrNull(token);
        _needsAbort = !IsFinished;
    }

    /// <summary>Whether the peer has sent its last item.</summary>
    public bool IsFinished { get; private set; }

    public void MarkFinished()
    {
        IsFinished = true;
        Volatile.Write(ref _needsAbort, false);
    }

    public ValueTask<Reply> RequestPageAsync(CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        return _sender.SendProtocolRequestAsync(ProtocolMethods.NextItems, _tokenParams, cancellation);
    }

    /// <summary>Tells the peer to close the stream, unless the stream has finished or the peer has been told.</summary>
    public void Abort()
    {
        if (Interlocked.Exchange(ref _needsAbort, false))
        {
            _sender.SendProtocolNotification(ProtocolMethods.AbortStream, _tokenParams);
        }
    }
}
