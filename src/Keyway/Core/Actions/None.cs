namespace Keyway;

/// <summary>
/// Stands for the content of an action that takes none, and for the result of one that returns nothing.
/// </summary>
public readonly record struct None;
