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
    private readonly IPropertySymbol _property;

    // In a positional record, the attributes stand on the constructor's parameter. So both places count.
    private readonly List<AttributeData> _attributes;

    private RouteProperty(IPropertySymbol property)
    {
        _property = property;
        IEnumerable<ISymbol> declarations = SerializedParts
            .ConstructorParametersFor(property)
            .Append<ISymbol>(property);
        _attributes = [.. declarations.SelectMany(declaration => declaration.GetAttributes())];
    }

    public string Name => _property.Name;

    public ITypeSymbol Type => _property.Type;

    public bool IsMarkedInRoute => Has(MetadataNames.InRouteAttribute);

    public bool IsMarkedInBody => Has(MetadataNames.InBodyAttribute);

    public bool IsMarkedInHeader => Has(MetadataNames.InHeaderAttribute);

    public bool IsMarkedInQueryOrCookie => Has(MetadataNames.InQueryAttribute) || Has(MetadataNames.InCookieAttribute);

    public bool IsMarkedForPlaceOutsideRoute => IsMarkedInBody || IsMarkedInHeader || IsMarkedInQueryOrCookie;

    /// <summary>Whether an attribute sets a style, as in <c>[InQuery(Style = ValueStyle.Json)]</c>.</summary>
    public bool HasStyle => _attributes.Exists(SetsStyle);

    /// <summary>
    /// The content's properties, own and inherited, that the serializer sets when it reads the content.
    /// </summary>
    public static List<RouteProperty> AllOf(ITypeSymbol content)
    {
        return content
            .SelfAndBases()
            .SelectMany(type => type.GetMembers())
            .OfType<IPropertySymbol>()
            .Where(property =>
                IsPublicInstance(property) && IsSettable(property) && !SerializedParts.IsAlwaysIgnored(property)
            )
            .Select(property => new RouteProperty(property))
            .ToList();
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
