using Keyway.Generator.Parsing;
using Keyway.Generator.Symbols;
using Microsoft.CodeAnalysis;

namespace Keyway.Generator.Analyzers;

/// <summary>
/// A property of an action's content that a request can set, with the attributes such as [InHeader] that say where in
/// the request its value goes.
/// </summary>
internal sealed class RouteProperty
{
    private readonly List<AttributeData> _attributes;

    private RouteProperty(string name, ITypeSymbol type, IEnumerable<AttributeData> attributes)
    {
        Name = name;
        Type = type;
        _attributes = [.. attributes];
    }

    public string Name { get; }

    public ITypeSymbol Type { get; }

    public bool IsMarkedInRoute => Has(MetadataNames.InRouteAttribute);

    public bool IsMarkedInBody => Has(MetadataNames.InBodyAttribute);

    public bool IsMarkedInHeader => Has(MetadataNames.InHeaderAttribute);

    public bool IsMarkedInQueryOrCookie => Has(MetadataNames.InQueryAttribute) || Has(MetadataNames.InCookieAttribute);

    public bool IsMarkedForPlaceOutsideRoute => IsMarkedInBody || IsMarkedInHeader || IsMarkedInQueryOrCookie;

    /// <summary>Whether an attribute sets a style, as in <c>[InQuery(Style = ValueStyle.Json)]</c>.</summary>
    public bool HasStyle => _attributes.Exists(SetsStyle);

    /// <summary>
    /// The properties of an action's content, own and inherited, that the serializer sets when it reads the content.
    /// If the action has several parameters, each parameter is such a property.
    /// </summary>
    public static List<RouteProperty> AllOf(ActionSignature signature)
    {
        if (signature.SoleParameter is not { } content)
        {
            return [.. signature.ContentParameters.Select(OfParameter)];
        }

        return PropertiesOf(content.Type);
    }

    /// <summary>Whether a result has properties and each is marked [InHeader], so that the result needs no body.</summary>
    public static bool AreAllHeaders(ITypeSymbol result)
    {
        List<RouteProperty> properties = PropertiesOf(result);
        return properties.Count > 0 && properties.TrueForAll(property => property.IsMarkedInHeader);
    }

    private static List<RouteProperty> PropertiesOf(ITypeSymbol owner) =>
        owner
            .WithoutNull()
            .SelfAndBases()
            .SelectMany(type => type.GetMembers())
            .OfType<IPropertySymbol>()
            .Where(property =>
                IsPublicInstance(property) && IsSettable(property) && !SerializedParts.IsAlwaysIgnored(property)
            )
            .Select(OfProperty)
            .ToList();

    private static RouteProperty OfParameter(IParameterSymbol parameter) =>
        new(parameter.Name, parameter.Type, ParameterAttributes.ToRepeat(parameter));

    // In a positional record, the attributes stand on the constructor's parameter. So both places count.
    private static RouteProperty OfProperty(IPropertySymbol property)
    {
        IEnumerable<ISymbol> declarations = SerializedParts
            .ConstructorParametersFor(property)
            .Append<ISymbol>(property);
        return new(property.Name, property.Type, declarations.SelectMany(declaration => declaration.GetAttributes()));
    }

    private bool Has(string metadataName) => _attributes.Exists(attribute => attribute.AttributeClass.Is(metadataName));

    private static bool SetsStyle(AttributeData attribute)
    {
        INamedTypeSymbol? baseClass = attribute.AttributeClass?.BaseType;
        return baseClass.Is(MetadataNames.HttpValueAttribute) && attribute.Argument("Style") is not null;
    }

    private static bool IsPublicInstance(IPropertySymbol property) =>
        property is { DeclaredAccessibility: Accessibility.Public, IsStatic: false, IsIndexer: false };

    private static bool IsSettable(IPropertySymbol property)
    {
        IMethodSymbol? setter = property.SetMethod;
        if (
            setter?.DeclaredAccessibility == Accessibility.Public
            || SerializedParts.ConstructorParametersFor(property).Any()
        )
        {
            return true;
        }

        // [JsonInclude] lets the serializer use a setter that is not public.
        return setter is not null && property.HasAttribute(MetadataNames.JsonIncludeAttribute);
    }
}
