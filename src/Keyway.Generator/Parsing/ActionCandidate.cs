using Keyway.Generator.Symbols;
using Microsoft.CodeAnalysis;

namespace Keyway.Generator.Parsing;

/// <summary>A method of a path type that is meant as an action, but has not been checked yet.</summary>
internal sealed class ActionCandidate(INamedTypeSymbol pathType, IMethodSymbol method)
{
    public IMethodSymbol Method => method;

    public ActionSignature Signature { get; } = new(method);

    /// <summary>The name of the action's key: <c>Create</c> for <c>CreateAsync</c>.</summary>
    public string KeyName { get; } = Identifiers.WithoutAsync(method.Name);

    /// <summary>The method as an error message shows it, such as <c>Orders.CreateAsync</c>.</summary>
    public string DisplayName => $"{pathType.Name}.{method.Name}";

    /// <summary>Whether the path type has the method from a base class or a base interface.</summary>
    public bool IsInherited => !method.ContainingType.IsSameAs(pathType);

    /// <summary>Where to report a fault in the method.</summary>
    public Location Location => method.LocationWithin(pathType);

    /// <summary>
    /// Where to report a fault in one of the method's attributes: on the attribute if it is written in the path type,
    /// and otherwise at <see cref="Location"/>, because a base type may be in another file or assembly.
    /// </summary>
    public Location LocationOf(AttributeData attribute)
    {
        bool isWrittenInPathType = !IsInherited && method.GetAttributes().Contains(attribute);
        return isWrittenInPathType ? attribute.SourceLocation()! : Location;
    }
}
