using System.Diagnostics.CodeAnalysis;

namespace Keyway.JsonRpc;

/// <summary>
/// What <see cref="RpcParser"/> found in a <see cref="ReceivedFrame"/>: one message, a batch of messages, or one
/// damaged message.
/// </summary>
internal readonly struct ParsedFrame
{
    /// <summary>The message of a frame that is not a batch.</summary>
    public RpcMessage? Message { get; private init; }

    /// <summary>The messages of a batch. There is at least one.</summary>
    public List<RpcMessage>? Batch { get; private init; }

    /// <summary>Why a damaged frame could not be read.</summary>
    public string? Damage { get; private init; }

    [MemberNotNullWhen(true, nameof(Batch))]
    [MemberNotNullWhen(false, nameof(Message))]
    public bool IsBatch => Batch is not null;

    [MemberNotNullWhen(true, nameof(Damage))]
    public bool IsDamaged => Damage is not null;

    public static ParsedFrame OfMessage(RpcMessage message) => new() { Message = message };

    public static ParsedFrame OfBatch(List<RpcMessage> batch) => new() { Batch = batch };

    /// <summary>
    /// A frame that cannot be read to its end. Its message holds the error to answer with, and the members that were
    /// found before the damage.
    /// </summary>
    public static ParsedFrame Damaged(RpcMessage message, string damage) =>
        new() { Message = message, Damage = damage };
}
