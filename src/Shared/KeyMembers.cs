namespace Keyway.Shared;

/// <summary>The importer compiles this file too, so that it gives no link a name that the generator would refuse.</summary>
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
