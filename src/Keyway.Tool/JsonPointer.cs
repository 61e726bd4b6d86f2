namespace Keyway.Tool;

/// <summary>
/// Writes and reads JSON Pointers (RFC 6901), such as <c>/paths/~1pets/get</c>. Within a step, <c>~1</c> stands for a
/// slash and <c>~0</c> for a tilde.
/// </summary>
internal static class JsonPointer
{
    /// <summary>The step that leads to the member of this name, with its leading slash.</summary>
    public static string Step(string name) => "/" + Escape(name);

    /// <summary>The member names and indexes that a pointer passes through, in order.</summary>
    public static IEnumerable<string> Steps(string pointer) => pointer.Split('/').Skip(1).Select(Unescape);

    private static string Escape(string name) =>
        name.Replace("~", "~0", StringComparison.Ordinal).Replace("/", "~1", StringComparison.Ordinal);

    private static string Unescape(string step) =>
        step.Replace("~1", "/", StringComparison.Ordinal).Replace("~0", "~", StringComparison.Ordinal);
}
