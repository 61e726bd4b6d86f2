namespace Keyway.JsonRpc;

/// <summary>
/// The time during which a received call waits for the peer, and so lets other calls run. It begins with
/// <see cref="Inbox.BeginPeerWait"/>, and ends when it is disposed.
/// </summary>
internal readonly struct PeerWait(Inbox inbox, IncomingCall call) : IDisposable
{
    public void Dispose() => inbox.EndPeerWait(call);
}
