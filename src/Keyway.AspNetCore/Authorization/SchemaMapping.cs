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

/// <summary>
/// Endpoint metadata that tells which call of <c>MapSchema</c> or its siblings has made an endpoint. Each such call
/// creates its own gate, so two endpoints have equal mappings only if the same call made both. This is used to find the
/// endpoints whose policies apply to a message inside a content.
/// </summary>
internal sealed record SchemaMapping(Gate Gate, MappingKind Kind);
