using Microsoft.CodeAnalysis;

namespace Keyway.Generator.Symbols;

/// <summary>Compares the compiler's symbols, and walks their base types, containing types and overrides.</summary>
internal static class SymbolQueries
{
    /// <summary>Whether the type has a metadata name such as <c>Keyway.Key`3</c>.</summary>
    public static bool Is(this ITypeSymbol? type, string metadataName)
    {
        // Building the type's full name would allocate. So the dotted name is matched piece by piece from its end:
        // first against the type, then against each namespace around the type.
        int pieceEnd = metadataName.Length;
        for (ISymbol? symbol = type as INamedTypeSymbol; symbol is not null; symbol = symbol.ContainingSymbol)
        {
            if (symbol is INamespaceSymbol { IsGlobalNamespace: true })
            {
                // The first piece of the name starts at 0, so matching it leaves pieceEnd at -1.
                bool matchedEveryPiece = pieceEnd < 0;
                return matchedEveryPiece;
            }

            string piece = symbol.MetadataName;
            int pieceStart = pieceEnd - piece.Length;
            if (!HasPieceAt(metadataName, pieceStart, piece))
            {
                return false;
            }

            // The next piece ends at the dot before this one.
            pieceEnd = pieceStart - 1;
        }

        return false;
    }

    public static bool IsSameAs(this ISymbol? left, ISymbol? right) =>
        SymbolEqualityComparer.Default.Equals(left, right);

    /// <summary>Whether the type has the interface, derives from the class, or is that class.</summary>
    public static bool Implements(this INamedTypeSymbol type, INamedTypeSymbol contract) =>
        type.AllInterfaces.Concat(type.SelfAndBases()).Any(contract.IsSameAs);

    /// <summary>The type itself or the base type that has the metadata name, or null if there is none.</summary>
    public static INamedTypeSymbol? FindSelfOrBase(this ITypeSymbol? type, string metadataName) =>
        type.SelfAndBases().FirstOrDefault(candidate => candidate.Is(metadataName));

    /// <summary>The type and its base classes, nearest first. Empty for an array or a type parameter.</summary>
    public static IEnumerable<INamedTypeSymbol> SelfAndBases(this ITypeSymbol? type)
    {
        for (var current = type as INamedTypeSymbol; current is not null; current = current.BaseType)
        {
            yield return current;
        }
    }

    /// <summary>
    /// For an interface, itself and all its base interfaces. For a class, itself and its base classes.
    /// </summary>
    public static IEnumerable<INamedTypeSymbol> SelfAndInherited(this INamedTypeSymbol type) =>
        type.TypeKind == TypeKind.Interface ? type.AllInterfaces.Prepend(type) : type.SelfAndBases();

    /// <summary>
    /// The class and its bases, stopping before the first base that implements, derives from or is <paramref
    /// name="contract"/>. An analyzer visits such a base separately, and would otherwise report its faults twice.
    /// </summary>
    public static IEnumerable<INamedTypeSymbol> SelfAndBasesWithout(
        this INamedTypeSymbol type,
        INamedTypeSymbol contract
    )
    {
        IEnumerable<INamedTypeSymbol> bases = type.BaseType.SelfAndBases();
        return bases.TakeWhile(baseType => !baseType.Implements(contract)).Prepend(type);
    }

    /// <summary>The type and the types that it is nested in, innermost first.</summary>
    public static IEnumerable<INamedTypeSymbol> SelfAndContainers(this INamedTypeSymbol type)
    {
        for (INamedTypeSymbol? current = type; current is not null; current = current.ContainingType)
        {
            yield return current;
        }
    }

    /// <summary>The method and the methods that it overrides, nearest first.</summary>
    public static IEnumerable<IMethodSymbol> SelfAndOverridden(this IMethodSymbol method)
    {
        for (IMethodSymbol? current = method; current is not null; current = current.OverriddenMethod)
        {
            yield return current;
        }
    }

    /// <summary>The method of one of the type's interfaces that this method implements, or null.</summary>
    public static ISymbol? FindImplementedMember(this IMethodSymbol method, INamedTypeSymbol type)
    {
        return type
            .AllInterfaces.SelectMany(contract => contract.GetMembers(method.Name))
            .FirstOrDefault(member => method.IsSameAs(type.FindImplementationForInterfaceMember(member)));
    }

    /// <summary>
    /// Where to report a fault in a method of the type. An inherited method may be in another file or assembly, so its
    /// faults show on the type that inherits it.
    /// </summary>
    public static Location LocationWithin(this IMethodSymbol method, INamedTypeSymbol type) =>
        method.ContainingType.IsSameAs(type) ? method.Locations[0] : type.Locations[0];

    private static bool HasPieceAt(string dottedName, int start, string piece)
    {
        if (start < 0 || string.CompareOrdinal(dottedName, start, piece, 0, piece.Length) != 0)
        {
            return false;
        }

        return start == 0 || dottedName[start - 1] == '.';
    }
}
