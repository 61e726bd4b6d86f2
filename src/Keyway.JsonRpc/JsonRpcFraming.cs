namespace Keyway.JsonRpc;

/// <summary>How messages are told apart on a stream. A WebSocket needs no framing, as it has messages itself.</summary>
public enum JsonRpcFraming
{
    /// <summary>A <c>Content-Length</c> header before each message, as in the Language Server Protocol.</summary>
    Headers,

    /// <summary>One message on each line.</summary>
    Lines,
}
