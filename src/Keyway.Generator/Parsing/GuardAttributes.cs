using Keyway.Generator.Symbols;
using Microsoft.CodeAnalysis;

namespace Keyway.Generator.Parsing;

/// <summary>Recognizes guards, the attributes that limit who may call an action, such as [Authorize].</summary>
internal static class GuardAttributes
{
    public static bool IsGuard(this AttributeData attribute) =>
        attribute.IsInProcess()
        || HasInterface(attribute, MetadataNames.AuthorizeData)
        || HasInterface(attribute, MetadataNames.RequirementData);

    public static bool IsInProcess(this AttributeData attribute) =>
        attribute.AttributeClass.Is(MetadataNames.InProcessAttribute);

    public static bool AllowsAnonymous(this AttributeData attribute) =>
        HasInterface(attribute, MetadataNames.AllowAnonymous);

    /// <summary>The guards on the symbol itself.</summary>
    public static IEnumerable<WrittenGuard> Guards(this ISymbol symbol) => Among(symbol.GetAttributes(), symbol);

    /// <summary>The guards on a method, on its parameters and on its return value.</summary>
    public static IEnumerable<WrittenGuard> GuardsWithParameters(this IMethodSymbol method)
    {
        IEnumerable<WrittenGuard> onReturnValue = Among(method.GetReturnTypeAttributes(), method);
        return method.Guards().Concat(method.Parameters.SelectMany(Guards)).Concat(onReturnValue);
    }

    public static IEnumerable<WrittenGuard> Among(IEnumerable<AttributeData> attributes, ISymbol owner) =>
        attributes.Where(IsGuard).Select(attribute => new WrittenGuard(attribute, owner));

    private static bool HasInterface(AttributeData attribute, string metadataName) =>
        attribute.AttributeClass?.AllInterfaces.Any(contract => contract.Is(metadataName)) == true;
}
