using Keyway.Generator.Symbols;
using Microsoft.CodeAnalysis;

namespace Keyway.Generator.Parsing;

/// <summary>
/// A public instance property or field that generated code can read. The <c>From</c> of a [Next] attribute names such
/// members of an action's result, as in <c>From = "Customer.Id"</c>.
/// </summary>
/// <param name="Symbol">The property or field.</param>
/// <param name="Type">The member's type, made nullable if the member is marked [MaybeNull].</param>
internal sealed record ReadableMember(ISymbol Symbol, ITypeSymbol Type)
{
    /// <summary>
    /// The member of that name in the owner or, failing that, in its nearest base. Null if there is none or it cannot
    /// be read.
    /// </summary>
    public static ReadableMember? Find(ITypeSymbol owner, string name)
    {
        ISymbol? member = TypesToSearch(owner).SelectMany(type => type.GetMembers(name)).FirstOrDefault();
        if (member is not { IsStatic: false, DeclaredAccessibility: Accessibility.Public })
        {
            return null;
        }

        if (member.IsObsoleteAsError() || TypeOfValue(member) is not { } valueType)
        {
            return null;
        }

        return new ReadableMember(member, valueType.ApplyMaybeNull(member.GetAttributes()));
    }

    private static IEnumerable<INamedTypeSymbol> TypesToSearch(ITypeSymbol owner) =>
        owner switch
        {
            // An array has its members, such as Length, from System.Array.
            IArrayTypeSymbol => owner.BaseType.SelfAndBases(),
            INamedTypeSymbol named => named.SelfAndInherited(),
            _ => [],
        };

    private static ITypeSymbol? TypeOfValue(ISymbol member) =>
        member switch
        {
            IPropertySymbol { GetMethod.DeclaredAccessibility: Accessibility.Public } property => property.Type,
            IFieldSymbol field => field.Type,
            _ => null,
        };
}
