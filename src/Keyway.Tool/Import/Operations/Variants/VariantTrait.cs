namespace Keyway.Tool.Import;

/// <summary>One way in which a variant differs from its operation's main action.</summary>
/// <param name="Key">Identifies the difference from one import to the next.</param>
/// <param name="Suffix">What it adds to the action's name, such as AsXml.</param>
/// <param name="Docs">A sentence for the action's summary.</param>
internal sealed record VariantTrait(string Key, string Suffix, string Docs)
{
    public static readonly VariantTrait WithHeaders = new(
        "headers",
        "WithHeaders",
        "The result has the reply's headers too."
    );

    public static readonly VariantTrait Unbuffered = new(
        "unbuffered",
        "Unbuffered",
        "Files are read while they travel, so they may be large."
    );

    public static VariantTrait Sends(MediaOffer offer) =>
        new($"from {offer.MediaType}", "From" + offer.Word, $"The body is sent as {offer.MediaType}.");

    public static VariantTrait Receives(MediaOffer offer) =>
        new($"as {offer.MediaType}", "As" + offer.Word, $"The reply is asked for as {offer.MediaType}.");

    /// <param name="offer">A media type that is a sequence.</param>
    /// <param name="isFirst">Whether the operation offers no other sequence before this one.</param>
    public static VariantTrait Streams(MediaOffer offer, bool isFirst) =>
        new(
            $"items {offer.MediaType}",
            isFirst ? "AsStream" : "As" + offer.Word,
            $"The reply is read item by item, as {offer.MediaType}."
        );
}
