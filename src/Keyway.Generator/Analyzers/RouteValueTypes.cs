using Keyway.Generator.Symbols;
using Microsoft.CodeAnalysis;

namespace Keyway.Generator.Analyzers;

/// <summary>Says which types can be written as text in a route, a query, a header or a cookie.</summary>
internal static class RouteValueTypes
{
    /// <summary>Whether a value of the type is one piece of text, as a number, a string or a date is.</summary>
    public static bool IsScalar(ITypeSymbol type) => CaseTypes.ThroughUnions(type.WithoutNull()).All(IsScalarCase);

    public static bool IsCollection(ITypeSymbol type) => ItemTypeOf(type) is not null;

    /// <summary>Whether the type is a scalar or a collection of scalars.</summary>
    public static bool FitsInQuery(ITypeSymbol type) =>
        CaseTypes.ThroughUnions(type.WithoutNull()).All(CaseFitsInQuery);

    private static bool IsScalarCase(ITypeSymbol value)
    {
        // JSON writes a byte array as one Base64 string.
        bool isByteArray = value is IArrayTypeSymbol { ElementType.SpecialType: SpecialType.System_Byte };
        if (isByteArray || value.TypeKind == TypeKind.Enum)
        {
            return true;
        }

        if (value is not INamedTypeSymbol named)
        {
            return false;
        }

        // What a custom converter writes cannot be known at build time, so a type with [JsonConverter] is accepted.
        return named.HasAttribute(MetadataNames.JsonConverterAttribute) || IsSimpleSystemType(named);
    }

    private static bool CaseFitsInQuery(ITypeSymbol type)
    {
        if (IsScalarCase(type))
        {
            return true;
        }

        ITypeSymbol? item = ItemTypeOf(type);
        return item is not null && IsScalar(item);
    }

    /// <summary>
    /// Whether the type stands directly in the System namespace, as int, string, Guid and DateOnly do.
    /// </summary>
    private static bool IsSimpleSystemType(INamedTypeSymbol type)
    {
        bool isInSystem = type.ContainingNamespace is { Name: "System", ContainingNamespace.IsGlobalNamespace: true };
        return isInSystem && !type.IsGenericType && type.SpecialType != SpecialType.System_Object;
    }

    private static ITypeSymbol? ItemTypeOf(ITypeSymbol type)
    {
        // The type may be IEnumerable<T> itself, which is not among its own interfaces.
        INamedTypeSymbol? enumerable = type.AllInterfaces.Concat(type.SelfAndBases()).FirstOrDefault(IsEnumerableOfT);
        return enumerable?.TypeArguments[0];
    }

    private static bool IsEnumerableOfT(INamedTypeSymbol type) =>
        type.OriginalDefinition.SpecialType == SpecialType.System_Collections_Generic_IEnumerable_T;
}
