namespace Keyway.Tool.Import;

/// <summary>
/// Adds the <c>using</c> lines that go with names which only look like the framework's: a property OwnerGuid brings
/// <c>using System;</c>. The code compiles without these lines. They are there because users keep imported files under
/// version control, and every version of the tool must give the same bytes for the same document.
/// </summary>
internal static class LookalikeUsings
{
    private static readonly (string Part, string[] Namespaces)[] ForPartsOfNames =
    [
        ("Guid", [Namespaces.System]),
        ("DateOnly", [Namespaces.System]),
        ("DateTimeOffset", [Namespaces.System]),
        ("Obsolete", [Namespaces.System]),
        ("JsonElement", [Namespaces.Json]),
        ("CancellationToken", [Namespaces.Threading, Namespaces.Tasks]),
        ("FileData", [Namespaces.Keyway]),
    ];

    public static void AddForName(string name, UsingList usings)
    {
        foreach (var (part, namespaces) in ForPartsOfNames)
        {
            if (name.Contains(part, StringComparison.Ordinal))
            {
                usings.Add(namespaces);
            }
        }
    }

    /// <summary>For a name that an opening parenthesis follows, as in a constructor or a call.</summary>
    public static void AddForCall(string name, UsingList usings)
    {
        if (name.EndsWith("OrDefault", StringComparison.Ordinal))
        {
            usings.Add(Namespaces.Linq);
        }

        if (name.EndsWith("AllowedValues", StringComparison.Ordinal))
        {
            usings.Add(Namespaces.DataAnnotations);
        }
    }
}
