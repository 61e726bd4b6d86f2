using Microsoft.CodeAnalysis;

namespace Keyway.Generator.Symbols;

/// <summary>Finds attributes on the compiler's symbols by metadata name, and reads their arguments.</summary>
internal static class AttributeQueries
{
    public static AttributeData? FindAttribute(this ISymbol symbol, string metadataName) =>
        symbol.GetAttributes().FirstOrDefault(attribute => attribute.AttributeClass.Is(metadataName));

    public static bool HasAttribute(this ISymbol symbol, string metadataName) =>
        symbol.FindAttribute(metadataName) is not null;

    public static IEnumerable<AttributeData> FindAttributes(this ISymbol symbol, string metadataName) =>
        symbol.GetAttributes().Where(attribute => attribute.AttributeClass.Is(metadataName));

    /// <summary>The method's attributes of one type, followed by those of the methods that it overrides.</summary>
    public static IEnumerable<AttributeData> OwnAndInheritedAttributes(this IMethodSymbol method, string metadataName)
    {
        return method
            .SelfAndOverridden()
            .SelectMany(declaration => declaration.GetAttributes())
            .Where(attribute => attribute.AttributeClass.Is(metadataName));
    }

    /// <summary>The value of a constructor argument, or null if the argument is missing or is an array.</summary>
    public static object? Argument(this AttributeData attribute, int index) =>
        index < attribute.ConstructorArguments.Length ? SingleValue(attribute.ConstructorArguments[index]) : null;

    /// <summary>The value of a named argument, or null if the argument is missing or is an array.</summary>
    public static object? Argument(this AttributeData attribute, string name) =>
        SingleValue(attribute.NamedArguments.FirstOrDefault(argument => argument.Key == name).Value);

    /// <summary>Whether the attribute has just one constructor argument, and that argument compiled.</summary>
    public static bool HasOneValidArgument(this AttributeData attribute) =>
        attribute.ConstructorArguments is [{ Kind: TypedConstantKind.Primitive }];

    /// <summary>Whether two attributes have the same class and the same arguments. Their texts hold both.</summary>
    public static bool IsEqualTo(this AttributeData attribute, AttributeData other) =>
        attribute.ToString() == other.ToString();

    /// <summary>The name as it is written in source, such as <c>Authorize</c>.</summary>
    public static string ShortName(this AttributeData attribute) =>
        attribute.AttributeClass!.Name.Replace("Attribute", "");

    /// <summary>Where the attribute is written, or null if it comes from another assembly.</summary>
    public static Location? SourceLocation(this AttributeData attribute)
    {
        SyntaxReference? syntax = attribute.ApplicationSyntaxReference;
        return syntax is null ? null : Location.Create(syntax.SyntaxTree, syntax.Span);
    }

    /// <summary>Whether the type is marked [Path].</summary>
    public static bool IsPathType(this ISymbol type) => type.HasAttribute(MetadataNames.PathAttribute);

    /// <summary>The path types that the type implements or derives from.</summary>
    public static IEnumerable<INamedTypeSymbol> ImplementedPathTypes(this INamedTypeSymbol type)
    {
        IEnumerable<INamedTypeSymbol> candidates = type.AllInterfaces;

        // A class that is a path type itself takes the methods of its base classes as its own actions.
        if (!type.IsPathType())
        {
            candidates = candidates.Concat(type.BaseType.SelfAndBases());
        }

        return candidates.Where(candidate => candidate.IsPathType());
    }

    /// <summary>The schema that the type's [Path] attribute names, or null if the type is no path type.</summary>
    public static ITypeSymbol? SchemaOfPath(this ITypeSymbol pathType) =>
        pathType.FindAttribute(MetadataNames.PathAttribute)?.AttributeClass?.TypeArguments[0];

    /// <summary>The name of the action that a generated key, link or message type stands for, or null.</summary>
    public static string? ActionName(this ISymbol? symbol) =>
        symbol?.FindAttribute(MetadataNames.ActionNameAttribute)?.Argument(0) as string;

    /// <summary>Whether the symbol is marked <c>[Obsolete("...", error: true)]</c>.</summary>
    public static bool IsObsoleteAsError(this ISymbol symbol) =>
        symbol.FindAttribute(MetadataNames.ObsoleteAttribute)?.Argument(1) is true;

    // Reading Value throws for an array.
    private static object? SingleValue(TypedConstant constant) =>
        constant.Kind == TypedConstantKind.Array ? null : constant.Value;
}
