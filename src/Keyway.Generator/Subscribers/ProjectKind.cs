using Microsoft.CodeAnalysis;

namespace Keyway.Generator.Subscribers;

/// <summary>The part that a project plays in the search for subscribers that nothing registers.</summary>
internal enum ProjectKind
{
    /// <summary>Another project may register its subscribers.</summary>
    Library,

    /// <summary>A program. What it and its libraries do not register, nothing does.</summary>
    Application,

    /// <summary>Its subscribers are fakes, and it registers only what a test needs.</summary>
    Tests,
}

/// <summary>Tells which kind a project is.</summary>
internal static class ProjectKinds
{
    // The assemblies of test frameworks have names that start like this.
    private static readonly string[] TestFrameworks =
    [
        "xunit.",
        "nunit.framework",
        "TUnit.",
        "MSTest.",
        "Microsoft.VisualStudio.TestPlatform.",
        "Microsoft.Testing.Platform",
    ];

    public static ProjectKind Kind(this Compilation project)
    {
        if (project.ReferencedAssemblyNames.Any(IsTestFramework))
        {
            return ProjectKind.Tests;
        }

        bool isLibrary = project.Options.OutputKind is OutputKind.DynamicallyLinkedLibrary or OutputKind.NetModule;
        return isLibrary ? ProjectKind.Library : ProjectKind.Application;
    }

    private static bool IsTestFramework(AssemblyIdentity assembly) =>
        TestFrameworks.Any(start => assembly.Name.StartsWith(start, StringComparison.Ordinal));
}
