using Keyway.Generator.Symbols;
using Microsoft.CodeAnalysis;

namespace Keyway.Generator.Parsing;

/// <summary>
/// Predicts what System.Text.Json writes for a type: which members, and which other types. It knows only the default
/// options, so it leaves out a field that has no [JsonInclude].
/// </summary>
internal static class SerializedParts
{
    /// <summary>The properties and fields that the serializer knows, own and inherited.</summary>
    public static IEnumerable<ISymbol> MembersOf(INamedTypeSymbol type)
    {
        bool isWrittenByConverter = type.HasAttribute(MetadataNames.JsonConverterAttribute) || type.IsCSharpUnion();
        if (isWrittenByConverter || type.IsOfBaseLibrary() || ItemTypesOf(type).Any())
        {
            return [];
        }

        return type.SelfAndInherited()
            .Where(owner => !owner.IsOfBaseLibrary())
            .SelectMany(owner => owner.GetMembers())
            .Where(IsKnownToSerializer);
    }

    /// <summary>The types that a value of this type holds directly, or that can stand in its place.</summary>
    public static IEnumerable<ITypeSymbol> TypesIn(INamedTypeSymbol type)
    {
        // Lists, dictionaries, nullable values and the like hold their type arguments.
        if (type.IsOfBaseLibrary() || type.Is(MetadataNames.Optional))
        {
            return type.TypeArguments;
        }

        if (type.FindSelfOrBase(MetadataNames.Union) is not null)
        {
            return type.InstanceConstructors.Where(IsUnionCase).Select(constructor => constructor.Parameters[0].Type);
        }

        IEnumerable<ITypeSymbol> derivedTypes = type.FindAttributes(MetadataNames.JsonDerivedTypeAttribute)
            .Select(attribute => attribute.Argument(0))
            .OfType<ITypeSymbol>();
        IEnumerable<ITypeSymbol> memberTypes = MembersOf(type).Where(member => !IsAlwaysIgnored(member)).Select(TypeOf);
        return memberTypes.Concat(ItemTypesOf(type)).Concat(derivedTypes).Concat(CaseTypes.Of(type));
    }

    /// <summary>The parameters that have the member's name. In a positional record, attributes land on those.</summary>
    public static IEnumerable<IParameterSymbol> ConstructorParametersFor(ISymbol member)
    {
        return member
            .ContainingType.InstanceConstructors.SelectMany(constructor => constructor.Parameters)
            .Where(parameter => parameter.Name.Equals(member.Name, StringComparison.OrdinalIgnoreCase));
    }

    /// <summary>
    /// Whether the member has [JsonIgnore] with no Condition. A condition leaves it out only at times.
    /// </summary>
    public static bool IsAlwaysIgnored(ISymbol member) =>
        member.FindAttribute(MetadataNames.JsonIgnoreAttribute) is { NamedArguments.IsEmpty: true };

    private static bool IsKnownToSerializer(ISymbol member) =>
        member switch
        {
            { IsStatic: true } or IPropertySymbol { IsIndexer: true } => false,
            IPropertySymbol { DeclaredAccessibility: Accessibility.Public } => true,
            IPropertySymbol or IFieldSymbol => member.HasAttribute(MetadataNames.JsonIncludeAttribute),
            _ => false,
        };

    private static bool IsUnionCase(IMethodSymbol constructor) =>
        constructor is { DeclaredAccessibility: Accessibility.Public, Parameters.Length: 1 };

    private static IEnumerable<ITypeSymbol> ItemTypesOf(INamedTypeSymbol type) =>
        type.AllInterfaces.Where(IsEnumerableOfItems).Select(enumerable => enumerable.TypeArguments[0]);

    private static bool IsEnumerableOfItems(INamedTypeSymbol contract) =>
        contract.OriginalDefinition.SpecialType == SpecialType.System_Collections_Generic_IEnumerable_T;

    private static ITypeSymbol TypeOf(ISymbol member) =>
        member is IPropertySymbol property ? property.Type : ((IFieldSymbol)member).Type;
}
