using Keyway.Generator.Model;
using Microsoft.CodeAnalysis;

namespace Keyway.Generator.Parsing;

/// <summary>What generated code may do with a user's type.</summary>
internal static class TypeFacts
{
    private static readonly SymbolDisplayFormat WithNullability =
        SymbolDisplayFormat.FullyQualifiedFormat.AddMiscellaneousOptions(
            SymbolDisplayMiscellaneousOptions.IncludeNullableReferenceTypeModifier
        );

    private static readonly SymbolDisplayFormat WithoutTupleNames =
        SymbolDisplayFormat.FullyQualifiedFormat.AddMiscellaneousOptions(
            SymbolDisplayMiscellaneousOptions.ExpandValueTuple
        );

    public static string FullName(this ITypeSymbol type) =>
        type.ToDisplayString(SymbolDisplayFormat.FullyQualifiedFormat);

    /// <summary>As the runtime sees the type: with no tuple names and no nullable annotations.</summary>
    public static string RuntimeName(this ITypeSymbol type) => type.ToDisplayString(WithoutTupleNames);

    public static TypeRef ToRef(this ITypeSymbol type) =>
        new(
            type.ToDisplayString(WithNullability),
            Parts(type).All(part => part.DeclaredAccessibility is Accessibility.Public or Accessibility.NotApplicable)
        );

    public static bool IsNullable(this ITypeSymbol type) =>
        type.NullableAnnotation == NullableAnnotation.Annotated
        || type.OriginalDefinition.SpecialType == SpecialType.System_Nullable_T;

    public static ITypeSymbol WithoutNull(this ITypeSymbol type) =>
        type is INamedTypeSymbol { OriginalDefinition.SpecialType: SpecialType.System_Nullable_T } nullable
            ? nullable.TypeArguments[0]
            : type.WithNullableAnnotation(NullableAnnotation.NotAnnotated);

    public static bool IsUnresolved(this ITypeSymbol type) => Parts(type).Any(part => part.TypeKind == TypeKind.Error);

    public static bool IsFramework(this INamedTypeSymbol type) =>
        type.SpecialType != SpecialType.None
        || (
            type.DeclaringSyntaxReferences.IsEmpty
            && type.ContainingNamespace?.ToDisplayString().Split('.')[0] is "System" or "Microsoft"
        );

    /// <summary>Why code in another file cannot name the type, or null if it can.</summary>
    public static string? WhyUnnameable(this ITypeSymbol type) =>
        Parts(type)
            .Select(part =>
                part switch
                {
                    INamedTypeSymbol { IsFileLocal: true } =>
                        $"{part.Name} is a file type, which generated code cannot name. Make it internal.",
                    {
                        DeclaredAccessibility: Accessibility.Private
                            or Accessibility.Protected
                            or Accessibility.ProtectedAndInternal
                    } => $"{part.Name} is not visible to generated code. Make it internal or public.",
                    _ when part.Attribute(KeywaySymbols.ObsoleteAttribute)?.Argument(1) is true =>
                        $"{part.Name} is obsolete as an error, so generated code cannot name it.",
                    _ => null,
                }
            )
            .FirstOrDefault(reason => reason is not null);

    /// <summary>The custom ids under which using the symbol, or a type in it, warns.</summary>
    public static IEnumerable<string> WarningIds(this ISymbol symbol) =>
        (symbol is ITypeSymbol type ? Parts(type) : (IEnumerable<ISymbol>)[symbol])
            .SelectMany(part => part.GetAttributes())
            .Select(attribute =>
                attribute.AttributeClass.Is(KeywaySymbols.ObsoleteAttribute) ? attribute.Argument("DiagnosticId")
                : attribute.AttributeClass.Is("System.Diagnostics.CodeAnalysis.ExperimentalAttribute")
                    ? attribute.Argument(0)
                : null
            )
            .OfType<string>()
            .Where(Microsoft.CodeAnalysis.CSharp.SyntaxFacts.IsValidIdentifier);

    /// <summary>Every type that is named in spelling this one.</summary>
    public static IEnumerable<ITypeSymbol> Parts(ITypeSymbol type) =>
        type switch
        {
            IArrayTypeSymbol array => Parts(array.ElementType),
            INamedTypeSymbol named => named
                .SelfAndContainers()
                .SelectMany(part => part.TypeArguments.SelectMany(Parts).Prepend(part)),
            _ => [type],
        };
}
