using System.Text.RegularExpressions;

namespace Keyway.Tool.Import;

/// <summary>The two parts of a name such as <c>repos/get</c> or <c>issues.opened</c>.</summary>
internal sealed partial record PathAndMethod(string Path, string Method)
{
    /// <summary>Cuts a name at its first dot or slash. It gives null if no plain word stands before one.</summary>
    public static PathAndMethod? TryParse(string? name)
    {
        Match match = Pattern().Match(name ?? "");
        return match.Success ? new PathAndMethod(match.Groups["path"].Value, match.Groups["method"].Value) : null;
    }

    [GeneratedRegex(@"^(?<path>[A-Za-z][A-Za-z0-9_-]{0,60})[./](?<method>\s*\S.*)\z")]
    private static partial Regex Pattern();
}
