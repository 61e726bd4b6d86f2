using System.Collections.Immutable;
using Keyway.Generator.Model;
using Microsoft.CodeAnalysis;

namespace Keyway.Generator;

/// <summary>
/// Names the files that the generator writes. Analyzers see generated symbols beside the user's own, and tell the two
/// apart by these file names.
/// </summary>
internal static class GeneratedFiles
{
    private const string Suffix = ".keyway.g.cs";

    /// <summary>The name of the file that keeps the guards on a project's handlers from trimming.</summary>
    public const string GuardsOnHandlers = "GuardsOnHandlers" + Suffix;

    /// <summary>The name of the file with the method that registers a project's subscribers.</summary>
    public const string Subscribers = "Project.Subscribers" + Suffix;

    /// <summary>The name of the file that tells an application what a library registers.</summary>
    public const string LibraryNotes = "Project.Notes" + Suffix;

    /// <summary>The name of the file that fits a project's generic middleware to actions.</summary>
    public const string Middleware = "Project.Middleware" + Suffix;

    /// <summary>The name of one of a schema's files, such as <c>Shop.Keys.1a2b3c4d.keyway.g.cs</c>.</summary>
    public static string Name(SchemaModel schema, string part)
    {
        // File names ignore case and type names do not, so a hash keeps Shop and SHOP apart.
        uint hash = Fnv1aHash(schema.FullName);
        return $"{schema.Name}.{part}.{hash:x8}{Suffix}";
    }

    /// <summary>
    /// Whether the symbol is declared in our generated files alone. A schema class is not: the user wrote a part of it.
    /// </summary>
    public static bool IsGenerated(ISymbol symbol)
    {
        ImmutableArray<SyntaxReference> declarations = symbol.DeclaringSyntaxReferences;
        return !declarations.IsEmpty && declarations.All(IsInGeneratedFile);
    }

    public static bool IsGenerated(SyntaxTree file) => file.FilePath.EndsWith(Suffix, StringComparison.Ordinal);

    private static bool IsInGeneratedFile(SyntaxReference declaration) => IsGenerated(declaration.SyntaxTree);

    // Unlike string.GetHashCode, this gives the same number in every process.
    private static uint Fnv1aHash(string text)
    {
        const uint OffsetBasis = 2166136261;
        const uint Prime = 16777619;

        uint hash = OffsetBasis;
        foreach (char c in text)
        {
            hash = (hash ^ c) * Prime;
        }

        return hash;
    }
}
