namespace Keyway.JsonRpc;

/// <summary>The members of a JSON-RPC message that Keyway reads.</summary>
internal enum RpcMember
{
    /// <summary>The member "jsonrpc", which holds the version of the protocol.</summary>
    Version,
    Id,
    Method,
    Params,
    Result,
    Error,
    TraceParent,
    TraceState,

    /// <summary>Keyway's own addition to the protocol. See <see cref="RpcMessage.Cause"/>.</summary>
    Cause,

    /// <summary>Keyway's own addition to the protocol. See <see cref="HeadersMember"/>.</summary>
    Headers,

    /// <summary>Any other member. It stands last, so its value is the number of known members.</summary>
    Unknown,
}
