using Keyway.Generator.Model;
using Microsoft.CodeAnalysis;

namespace Keyway.Generator.Symbols;

/// <summary>Spells a user's type as text, for generated code or for an error message.</summary>
internal static class TypeSpelling
{
    private static readonly SymbolDisplayFormat WithNullability =
        SymbolDisplayFormat.FullyQualifiedFormat.AddMiscellaneousOptions(
            SymbolDisplayMiscellaneousOptions.IncludeNullableReferenceTypeModifier
        );

    private static readonly SymbolDisplayFormat WithoutTupleNames =
        SymbolDisplayFormat.FullyQualifiedFormat.AddMiscellaneousOptions(
            SymbolDisplayMiscellaneousOptions.ExpandValueTuple
        );

    /// <summary>The name for an error message, such as <c>Order</c>.</summary>
    public static string ShortName(this ITypeSymbol type) =>
        type.ToDisplayString(SymbolDisplayFormat.MinimallyQualifiedFormat);

    /// <summary>The name without nullable annotations, such as <c>global::Example.Order</c>.</summary>
    public static string FullName(this ITypeSymbol type) =>
        type.ToDisplayString(SymbolDisplayFormat.FullyQualifiedFormat);

    /// <summary>The full name as the runtime sees the type: with no tuple names and no nullable annotations.</summary>
    public static string RuntimeName(this ITypeSymbol type) => type.ToDisplayString(WithoutTupleNames);

    /// <summary>The full name with nullable annotations, such as <c>global::Example.Order?</c>.</summary>
    public static string AnnotatedName(this ITypeSymbol type) => type.ToDisplayString(WithNullability);

    /// <summary>What a model keeps of the type, in place of its symbol.</summary>
    public static TypeModel ToModel(this ITypeSymbol type) => new(type.AnnotatedName(), type.IsPublic());
}
