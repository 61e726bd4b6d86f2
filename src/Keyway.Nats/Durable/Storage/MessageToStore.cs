using NATS.Client.Core;

namespace Keyway.Nats;

/// <summary>A message that <see cref="JetStreamStorage"/> is asked to store.</summary>
/// <param name="Kind">The stream that it goes to.</param>
/// <param name="NameTokens">The name of its action, as <see cref="Subjects.NameTokens"/> spells it.</param>
/// <param name="Content">The content's JSON.</param>
internal readonly record struct MessageToStore(StorageKind Kind, string NameTokens, ReadOnlyMemory<byte> Content)
{
    public NatsHeaders? Headers { get; init; }

    /// <summary>JetStream drops a second message with the same id, which makes it safe to try again.</summary>
    public string? DeduplicationId { get; init; }
}
