namespace Keyway.JsonRpc;

/// <summary>The numbers in the "code" member of a JSON-RPC error.</summary>
internal static class RpcErrorCode
{
    // From the JSON-RPC specification.
    public const int ParseError = -32700;
    public const int InvalidRequest = -32600;
    public const int MethodNotFound = -32601;
    public const int InvalidParams = -32602;
    public const int InternalError = -32603;

    /// <summary>What other libraries send when a handler throws.</summary>
    public const int ServerError = -32000;

    /// <summary>From StreamJsonRpc: no stream has the token.</summary>
    public const int UnknownStream = -32001;

    /// <summary>From the Language Server Protocol.</summary>
    public const int Cancelled = -32800;

    /// <summary>Keyway's number for a call that was refused.</summary>
    public const int Refused = -32010;

    /// <summary>Keyway's number for a handler's failure whose own code is not a number.</summary>
    public const int Failure = 1;
}
