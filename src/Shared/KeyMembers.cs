namespace Keyway.Shared;

/// <summary>
/// The names that a link may not have, because a link becomes a property of a key, and keys use these names already.
/// The generator refuses them, and the importer avoids them.
/// </summary>
internal static class KeyMembers
{
    /// <summary>The members that a key's class declares itself, and those that callers need on every key.</summary>
    public static readonly HashSet<string> Names =
    [
        "InvokeHandler",
        "InvokeSubscriber",
        "FinishAsync",
        "CreateMessage",
        "Name",
        "Path",
        "Method",
        "PathType",
        "ContentType",
        "ResultType",
        "ItemType",
        "IsEvent",
        "Attributes",
        "Failures",
        "Links",
    ];
}
