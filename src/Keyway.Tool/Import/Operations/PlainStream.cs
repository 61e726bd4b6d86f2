namespace Keyway.Tool.Import;

/// <summary>A reply that comes as server-sent events or as JSON Lines, and not in Keyway's own format.</summary>
/// <param name="Item">The type of each item.</param>
/// <param name="MediaType">The value for <see cref="HttpAttribute.StreamsAs"/>.</param>
/// <param name="End">The value for <see cref="HttpAttribute.StreamEnd"/>, if the document declares one.</param>
internal sealed record PlainStream(TypeUse Item, string MediaType, string? End);
