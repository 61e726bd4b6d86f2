namespace Keyway.Tool.Import;

/// <summary>
/// The rules by which schemas become types. Better rules would change signatures that a program relies on. So a folder
/// keeps the rules of its first import, and its lock file says which those are.
/// </summary>
internal enum TypingRules
{
    /// <summary>The rules of release 1.0.</summary>
    First,

    /// <summary>
    /// Titled integers are an enum, a number that may be quoted is a number, and unrelated schemas of one shape are
    /// separate types.
    /// </summary>
    Second,
}
