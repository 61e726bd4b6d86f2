using System.Reflection;

namespace Keyway.Generator;

/// <summary>Makes links into the manual. The build says where the manual is, in the property KeywayManual.</summary>
internal static class ManualLinks
{
    // A web address stays as it is, and a folder becomes a "file:" address.
    private static readonly string Manual = new Uri(ReadBuildProperty()).AbsoluteUri.TrimEnd('/');

    /// <summary>The link to a diagnostic's section. Markdown viewers name a section by its heading, in lower case.</summary>
    public static string ToDiagnostic(string id) => $"{Manual}/diagnostics.md#{id.ToLowerInvariant()}";

    private static string ReadBuildProperty()
    {
        return typeof(ManualLinks)
            .Assembly.GetCustomAttributes<AssemblyMetadataAttribute>()
            .Single(metadata => metadata.Key == "KeywayManual")
            .Value;
    }
}
