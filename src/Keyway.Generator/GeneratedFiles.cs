using Keyway.Generator.Model;
using Microsoft.CodeAnalysis;

namespace Keyway.Generator;

/// <summary>Names our files, and tells their symbols from the user's: analyzers see both.</summary>
internal static class GeneratedFiles
{
    private const string Suffix = ".keyway.g.cs";

    public static string Name(SchemaModel schema, string part)
    {
        // File names ignore case and type names do not, so a hash keeps Shop and SHOP apart.
        uint hash = schema.FullName.Aggregate(2166136261, (sum, c) => (sum ^ c) * 16777619);
        return $"{schema.Name}.{part}.{hash:x8}{Suffix}";
    }

    public static bool Declare(ISymbol symbol) =>
        !symbol.DeclaringSyntaxReferences.IsEmpty
        && symbol.DeclaringSyntaxReferences.All(reference =>
            reference.SyntaxTree.FilePath.EndsWith(Suffix, StringComparison.Ordinal)
        );
}
