namespace Keyway;

/// <summary>What is wrong with a content. <see cref="ContentErrors"/> words it as an exception.</summary>
/// <param name="Path">
/// The JSON path from the content to the bad value, such as <c>.lines[0].sku</c>. It is empty for the content itself.
/// </param>
/// <param name="ExpectedType">The type that should stand there, if it is known and worth naming.</param>
/// <param name="Problem">The words that follow the path, with no full stop, such as "is missing".</param>
internal sealed record ContentFault(string Path, Type? ExpectedType, string Problem)
{
    /// <summary>Whether the whole fault is that a string stands where another type should.</summary>
    public bool IsMisplacedString { get; init; }
}
