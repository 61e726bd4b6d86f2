using System.Runtime.CompilerServices;
using Keyway.Generator.Model;
using Keyway.Generator.Symbols;
using Microsoft.CodeAnalysis;

namespace Keyway.Generator.Parsing;

/// <summary>Finds the schemas of the assemblies that a project references, and their generated keys.</summary>
internal static class ReferencedSchemas
{
    // An assembly's symbol outlives edits to the project, so each assembly is searched once.
    private static readonly ConditionalWeakTable<IAssemblySymbol, List<INamedTypeSymbol>> ByAssembly = new();

    /// <summary>Each referenced schema that the project may use.</summary>
    public static EquatableArray<SchemaKeys> All(Compilation compilation)
    {
        return compilation
            .SourceModule.ReferencedAssemblySymbols.Where(ReferencesKeyway)
            .SelectMany(assembly => ByAssembly.GetValue(assembly, FindSchemas))
            .Where(schema => IsVisible(schema, compilation) && schema.WhyUnnameable() is null)
            .Select(schema => KeysOf(schema, compilation))
            .ToEquatable();
    }

    /// <summary>The keys of a referenced schema. A key that is internal to its assembly may be missing.</summary>
    public static SchemaKeys KeysOf(INamedTypeSymbol schema, Compilation compilation)
    {
        IEnumerable<INamedTypeSymbol> pathClasses = schema.GetTypeMembers().Where(type => type.IsStatic);
        IEnumerable<string> keys = pathClasses
            .Prepend(schema)
            .SelectMany(type => type.GetMembers())
            .Where(member => member.IsStatic && member is IFieldSymbol or IPropertySymbol)
            .Where(member => member.ActionName() is not null && IsVisible(member, compilation))
            .Select(key => $"{key.ContainingType.FullName()}.{Identifiers.Escape(key.Name)}");
        return new SchemaKeys(schema.FullName(), keys.ToEquatable());
    }

    private static bool IsVisible(ISymbol symbol, Compilation compilation) =>
        compilation.IsSymbolAccessibleWithin(symbol, compilation.Assembly);

    private static bool ReferencesKeyway(IAssemblySymbol assembly) =>
        assembly.Modules.SelectMany(module => module.ReferencedAssemblies).Any(used => used.Name == "Keyway");

    private static List<INamedTypeSymbol> FindSchemas(IAssemblySymbol assembly) =>
        [.. TypesIn(assembly.GlobalNamespace).Where(type => type.HasAttribute(MetadataNames.SchemaAttribute))];

    private static IEnumerable<INamedTypeSymbol> TypesIn(INamespaceOrTypeSymbol container)
    {
        IEnumerable<INamespaceSymbol> namespaces = (container as INamespaceSymbol)?.GetNamespaceMembers() ?? [];
        IEnumerable<INamedTypeSymbol> types = container.GetTypeMembers();
        return types.Concat(types.SelectMany(TypesIn)).Concat(namespaces.SelectMany(TypesIn));
    }
}
