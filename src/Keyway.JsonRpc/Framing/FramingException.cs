namespace Keyway.JsonRpc;

/// <summary>
/// The input breaks the rules of its framing, as with a missing Content-Length. The start of the next message cannot be
/// found after that, so the connection must close.
/// </summary>
internal sealed class FramingException(string message) : Exception(message);
