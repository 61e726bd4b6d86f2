using Microsoft.CodeAnalysis;

namespace Keyway.Generator.Symbols;

/// <summary>Predicts the outcome of a type test such as <c>value is Order</c> from the value's type.</summary>
internal static class RuntimeTypeTests
{
    /// <summary>Whether every value of the type is also an instance of the tested type.</summary>
    public static bool IsAtRunTime(this ITypeSymbol type, ITypeSymbol? testedType)
    {
        if (testedType is null)
        {
            return false;
        }

        if (AreOneRuntimeType(type, testedType))
        {
            return true;
        }

        // Nothing derives from a sealed type, so the search of base types below can be skipped. Generated message types
        // are sealed, so this saves most of the work of analyzing a large switch over them.
        if (testedType.IsSealed)
        {
            return false;
        }

        IEnumerable<INamedTypeSymbol> supertypes = type.SelfAndBases().Concat(type.AllInterfaces);
        return supertypes.Any(supertype => AreOneRuntimeType(supertype, testedType));
    }

    private static bool AreOneRuntimeType(ITypeSymbol left, ITypeSymbol right)
    {
        if (left.IsSameAs(right))
        {
            return true;
        }

        // Tuples that differ only in the names of their elements are two symbols, but one type at run time.
        bool mayDifferInTupleNames =
            left.OriginalDefinition.IsSameAs(right.OriginalDefinition)
            && left.MentionedTypes().Any(mentioned => mentioned.IsTupleType);
        return mayDifferInTupleNames && left.RuntimeName() == right.RuntimeName();
    }
}
