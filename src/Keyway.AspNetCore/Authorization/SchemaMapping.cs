namespace Keyway.AspNetCore;

/// <summary>How a mapping offers its schema.</summary>
internal enum MappingKind
{
    /// <summary>Each action has an endpoint of its own.</summary>
    Routes,

    /// <summary>One endpoint leads to all actions, by POST or by a WebSocket.</summary>
    JsonRpc,

    /// <summary>One endpoint leads to all actions, but only for whoever can sign a delivery.</summary>
    Webhook,
}

/// <summary>Endpoint metadata that tells which call of <c>MapSchema</c> or its siblings has made an endpoint.</summary>
internal sealed record SchemaMapping(Gate Gate, MappingKind Kind);
