namespace Keyway.Tool.Import;

/// <summary>One entry in the list of a <c>oneOf</c> or an <c>anyOf</c>.</summary>
/// <param name="Own">The entry's schema alone.</param>
/// <param name="Whole">The entry's schema together with all that stands beside the list, and so holds for it.</param>
internal sealed record ChoiceBranch(UnfoldedSchema Own, UnfoldedSchema Whole);
