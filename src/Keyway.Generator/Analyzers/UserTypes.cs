using Keyway.Generator.Symbols;
using Microsoft.CodeAnalysis;

namespace Keyway.Generator.Analyzers;

/// <summary>Lists the types that a project declares, without those that Keyway generated.</summary>
internal static class UserTypes
{
    public static bool IsSchemaOrPathType(INamedTypeSymbol type) =>
        type.IsPathType() || type.HasAttribute(MetadataNames.SchemaAttribute);

    /// <summary>Every type of the project that is marked [Schema] or [Path].</summary>
    public static IEnumerable<INamedTypeSymbol> SchemasAndPathTypes(Compilation compilation) =>
        Within(compilation.Assembly.GlobalNamespace).Where(IsSchemaOrPathType);

    /// <summary>The types inside a namespace or a type, at any depth.</summary>
    public static IEnumerable<INamedTypeSymbol> Within(INamespaceOrTypeSymbol container)
    {
        foreach (INamespaceOrTypeSymbol member in ChildrenOf(container))
        {
            if (member is INamedTypeSymbol type)
            {
                // Generated types are skipped to save the time of reading their attributes. DeclarationAnalyzer lists
                // the types of the whole project on one thread, while its other threads wait.
                if (GeneratedFiles.IsGenerated(type))
                {
                    continue;
                }

                yield return type;
            }

            foreach (INamedTypeSymbol inner in Within(member))
            {
                yield return inner;
            }
        }
    }

    private static IEnumerable<INamespaceOrTypeSymbol> ChildrenOf(INamespaceOrTypeSymbol container)
    {
        if (container is INamespaceSymbol containingNamespace)
        {
            return containingNamespace.GetMembers();
        }

        return container.GetTypeMembers();
    }
}
