namespace Keyway;

/// <summary>
/// The remote handler threw something unexpected. The other side logs that exception, and tells the caller no details.
/// A handler in the caller's own process never causes this: its exception reaches the caller unchanged.
/// </summary>
public sealed class RemoteException : KeywayException
{
    internal RemoteException(string message)
        : base(message) { }
}
