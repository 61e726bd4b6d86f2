using Keyway.Generator.Model;
using Keyway.Generator.Symbols;
using Microsoft.CodeAnalysis;

namespace Keyway.Generator.Parsing;

/// <summary>A method of a path type that is meant as an action, but has not been checked yet.</summary>
internal sealed class ActionCandidate(INamedTypeSymbol pathType, IMethodSymbol method)
{
    private readonly string? _nameFromPathType = NameGivenBy(pathType);

    public IMethodSymbol Method => method;

    public ActionSignature Signature { get; } = new(method);

    /// <summary>The name of the action's key: <c>Create</c> for <c>CreateAsync</c>.</summary>
    public string KeyName =>
        _nameFromPathType is null ? Identifiers.WithoutAsync(method.Name) : Identifiers.PascalCase(_nameFromPathType);

    /// <summary>The method part of the action's name on the wire: <c>create</c>.</summary>
    public string WireMethod => _nameFromPathType ?? NameFromMethodAttribute() ?? Identifiers.CamelCase(KeyName);

    /// <summary>The method's own or inherited [Method] attribute, if it has one.</summary>
    public AttributeData? MethodAttribute =>
        method.OwnAndInheritedAttributes(MetadataNames.MethodAttribute).FirstOrDefault();

    /// <summary>The method as an error message shows it, such as <c>Orders.CreateAsync</c>.</summary>
    public string DisplayName => $"{pathType.Name}.{method.Name}";

    /// <summary>Whether the path type has the method from a base class or a base interface.</summary>
    public bool IsInherited => !method.ContainingType.IsSameAs(pathType);

    /// <summary>Where to report a fault in the method.</summary>
    public Location Location => method.LocationWithin(pathType);

    /// <summary>The name that a [Method] attribute on a path type gives to the type's one action, or null.</summary>
    public static string? NameGivenBy(INamedTypeSymbol pathType) =>
        pathType.FindAttribute(MetadataNames.MethodAttribute)?.Argument(0) as string;

    /// <summary>
    /// The type of the content: that of the one parameter, or the generated struct for several. Null if there is none.
    /// </summary>
    public TypeModel? ContentType()
    {
        if (!Signature.HasParameterList)
        {
            return Signature.SoleParameter?.Type.ToModel();
        }

        bool isPublic = Signature.ContentParameters.All(parameter => parameter.Type.IsPublic());
        return new TypeModel(GeneratedTypeNames.FullNameOfContent(pathType, KeyName), isPublic);
    }

    /// <summary>
    /// Where to report a fault in one of the method's attributes: on the attribute if it is written in the path type,
    /// and otherwise at <see cref="Location"/>, because a base type may be in another file or assembly.
    /// </summary>
    public Location LocationOf(AttributeData attribute)
    {
        bool isWrittenInPathType = !IsInherited && method.GetAttributes().Contains(attribute);
        return isWrittenInPathType ? attribute.SourceLocation()! : Location;
    }

    private string? NameFromMethodAttribute()
    {
        string? name = MethodAttribute?.Argument(0) as string;
        return string.IsNullOrWhiteSpace(name) ? null : name;
    }
}
