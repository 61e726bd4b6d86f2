namespace Keyway;

/// <summary>
/// The remote handler threw something unexpected. That is logged where it happened, and the caller gets no detail of
/// it.
/// In process, such an exception passes unchanged instead.
/// </summary>
public sealed class RemoteException : KeywayException
{
    internal RemoteException(string message)
        : base(message) { }
}
