namespace Keyway;

/// <summary>The case of a union that a JSON value fits best, as <see cref="UnionFit"/> finds it.</summary>
/// <param name="Case">The case, or null if no case can read the value.</param>
/// <param name="Cost">The case's <see cref="FitCost"/>.</param>
/// <param name="Rival">A later case that fits just as well, if there is one.</param>
internal readonly record struct UnionChoice(UnionCase? Case, long Cost, UnionCase? Rival = null);
