using Microsoft.CodeAnalysis;

namespace Keyway.Generator.Parsing;

/// <summary>A guard, such as [Authorize], together with the declaration that it is written on.</summary>
/// <param name="Attribute">The guard.</param>
/// <param name="Owner">The declaration. For a guard on a return value, this is the method.</param>
internal sealed record WrittenGuard(AttributeData Attribute, ISymbol Owner)
{
    /// <summary>The owner, or for a parameter its method.</summary>
    public ISymbol Declaration => Owner is IParameterSymbol ? Owner.ContainingSymbol : Owner;

    /// <summary>
    /// The type that has the guard, on itself or on a member. A guard on an assembly has no such type.
    /// </summary>
    public INamedTypeSymbol DeclaringType => Owner as INamedTypeSymbol ?? Owner.ContainingType;
}
