using Keyway.Generator.Model;
using Keyway.Generator.Symbols;
using Microsoft.CodeAnalysis;

namespace Keyway.Generator.Parsing;

/// <summary>
/// Works out what trimming must keep so that the runtime finds all of an action's guards. Trimming drops an interface
/// that nothing casts to, and the metadata of a method that is only called. A guard there would vanish, and the action
/// would be open to anyone. The cases of a C# union would vanish in the same way.
/// </summary>
internal sealed class TrimmingRootParser(IMethodSymbol method, INamedTypeSymbol pathType, Compilation compilation)
{
    private readonly ITypeSymbol? _schema = pathType.SchemaOfPath();
    private readonly List<TrimmingRoot> _roots = [];

    /// <summary>The roots. There are none for an action that has no union and only the usual guards.</summary>
    public EquatableArray<TrimmingRoot> Parse()
    {
        List<INamedTypeSymbol> guardedValues = GuardsInValues.Of(compilation).FindGuardedTypes(method, pathType);
        IEnumerable<WrittenGuard> guards = GuardPlaces
            .Of(method, pathType)
            .SelectMany(place => place.Guards)
            .Concat(guardedValues.SelectMany(GuardsInValues.GuardsOf));
        foreach (WrittenGuard guard in guards)
        {
            _roots.AddRange(TrimmingRoots.OfAttributeClass(guard));
            KeepPlace(guard.Declaration, guardedValues);
        }

        KeepUnions();
        return _roots.Distinct().ToEquatable();
    }

    private void KeepUnions()
    {
        IEnumerable<ITypeSymbol> values = GuardsInValues.ValuesOf(method, pathType);
        foreach (INamedTypeSymbol type in CasesInValues.Of(compilation).FindTypesWithCases(values))
        {
            if (!type.IsCSharpUnion())
            {
                continue;
            }

            Keep(TrimmingRootKind.UnionMembers, type);
            if (CaseTypes.MemberProviderOf(type) is { } provider)
            {
                Keep(TrimmingRootKind.Interfaces, type);
                Keep(TrimmingRootKind.UnionMembers, provider);
                _roots.Add(TrimmingRoots.OfType(TrimmingRootKind.Method, provider) with { MethodName = "Create" });
            }
        }
    }

    // A property or a field needs no root, because the serializer's metadata keeps it.
    private void KeepPlace(ISymbol place, List<INamedTypeSymbol> guardedValues)
    {
        // Every key keeps these three.
        if (place.IsSameAs(method) || place.IsSameAs(pathType) || place.IsSameAs(_schema))
        {
            return;
        }

        if (place is INamedTypeSymbol type)
        {
            Keep(TrimmingRootKind.Type, type);
            KeepAsInterface(type, guardedValues);
        }
        else if (place is IMethodSymbol other)
        {
            _roots.Add(TrimmingRoots.OfMethod(other));
        }

        // The runtime decides by an interface's methods whether that interface concerns the action.
        INamedTypeSymbol? owner = place as INamedTypeSymbol ?? place.ContainingType;
        if (pathType.TypeKind == TypeKind.Class && pathType.AllInterfaces.Any(owner.IsSameAs))
        {
            _roots.AddRange(GuardPlaces.MethodsLike(method, pathType.AllInterfaces).Select(TrimmingRoots.OfMethod));
        }
    }

    // Every key keeps the interfaces of its path type, so the path type is not among the candidates.
    private void KeepAsInterface(INamedTypeSymbol contract, List<INamedTypeSymbol> guardedValues)
    {
        IEnumerable<INamedTypeSymbol> candidates = GuardPlaces
            .TypesInSignature(method)
            .Concat(guardedValues)
            .Append(_schema)
            .OfType<INamedTypeSymbol>();
        foreach (INamedTypeSymbol candidate in candidates)
        {
            if (candidate.AllInterfaces.Any(contract.IsSameAs))
            {
                Keep(TrimmingRootKind.Interfaces, candidate);
            }
        }
    }

    private void Keep(TrimmingRootKind kind, INamedTypeSymbol type) => _roots.Add(TrimmingRoots.OfType(kind, type));
}
