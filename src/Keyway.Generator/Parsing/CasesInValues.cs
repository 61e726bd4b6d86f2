using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using Keyway.Generator.Symbols;
using Microsoft.CodeAnalysis;

namespace Keyway.Generator.Parsing;

/// <summary>
/// Finds the C# 15 unions and closed classes inside an action's values. The JSON generator does not follow their cases,
/// so a serializer context must list those, and trimming must keep what the runtime reads them by.
/// </summary>
internal sealed class CasesInValues
{
    private static readonly ConditionalWeakTable<Compilation, CasesInValues> OfCompilation = new();

    // Actions share their types. So a type that has no cases at any depth is walked only once.
    private readonly ConcurrentDictionary<ISymbol, bool> _withoutCases = new(SymbolEqualityComparer.Default);

    public static CasesInValues Of(Compilation compilation) => OfCompilation.GetOrCreateValue(compilation);

    /// <summary>The unions and closed classes among the types, and inside them at any depth.</summary>
    public List<INamedTypeSymbol> FindTypesWithCases(IEnumerable<ITypeSymbol> roots)
    {
        List<INamedTypeSymbol> types = TypeWalk.From(roots, PartsOf, isSkipped: _withoutCases.ContainsKey);
        List<INamedTypeSymbol> withCases = types.FindAll(type => CaseTypes.Of(type).Any());
        if (withCases.Count == 0)
        {
            types.ForEach(type => _withoutCases.TryAdd(type, value: true));
        }

        return withCases;
    }

    // Keyway's default options include public fields.
    private static IEnumerable<ITypeSymbol> PartsOf(INamedTypeSymbol type)
    {
        IEnumerable<ITypeSymbol> fieldTypes = type.SelfAndBases()
            .Where(owner => !owner.IsOfBaseLibrary() && !type.HasAttribute(MetadataNames.JsonConverterAttribute))
            .SelectMany(owner => owner.GetMembers().OfType<IFieldSymbol>())
            .Where(field => field is { IsStatic: false, DeclaredAccessibility: Accessibility.Public })
            .Where(field => !SerializedParts.IsAlwaysIgnored(field))
            .Select(field => field.Type);
        return SerializedParts.TypesIn(type).Concat(fieldTypes);
    }
}
