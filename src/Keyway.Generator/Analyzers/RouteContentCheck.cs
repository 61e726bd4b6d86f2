using Keyway.Generator.Parsing;
using Keyway.Generator.Symbols;
using Keyway.Shared;
using Microsoft.CodeAnalysis;

namespace Keyway.Generator.Analyzers;

/// <summary>
/// Checks that an action's content can travel by its route: that the content fills each parameter of the template, and
/// that each value fits the part of the request where it goes. Each fault completes the sentence "The route of
/// Orders.Get does not fit: ...". A check returns null if it finds nothing wrong.
/// </summary>
/// <param name="verb">The route's HTTP method.</param>
/// <param name="parameters">The names of the template's parameters: <c>id</c> for <c>/orders/{id}</c>.</param>
internal sealed class RouteContentCheck(string verb, List<string> parameters)
{
    /// <summary>The first fault, or null if the content fits.</summary>
    public string? FindFault(ActionSignature signature)
    {
        // Names are compared by their letters and digits, ignoring case. So {order-id} and {orderId} are one name.
        int distinctCount = parameters.Select(RouteRules.NormalizeName).Distinct().Count();
        if (distinctCount < parameters.Count)
        {
            return "it names one parameter twice.";
        }

        if (signature.HasParameterList)
        {
            return CheckObject(RouteProperty.AllOf(signature), content: null);
        }

        if (signature.SoleParameter?.Type.WithoutNull() is not { } content)
        {
            return parameters.Count > 0 ? $"it has {InBraces(parameters[0])}, but the action takes no content." : null;
        }

        bool isObject =
            !RouteValueTypes.IsScalar(content) && !RouteValueTypes.IsCollection(content) && !content.IsCSharpUnion();
        return isObject ? CheckObject(RouteProperty.AllOf(signature), content) : CheckScalarOrCollection(content);
    }

    private static bool HasDerivedTypes(ITypeSymbol content) =>
        content.HasAttribute(MetadataNames.JsonDerivedTypeAttribute) || content.IsClosedClass();

    private string? CheckScalarOrCollection(ITypeSymbol content)
    {
        // A scalar is one piece of text, such as a number or a date. It fills one parameter of any name. A collection
        // fills none.
        int fillableCount = RouteValueTypes.IsScalar(content) ? 1 : 0;
        if (parameters.Count > fillableCount)
        {
            return $"{content.ShortName()} cannot fill {InBraces(parameters.Last())}. Put the values in a record.";
        }

        if (!RouteRules.HasBody(verb) && !RouteValueTypes.FitsInQuery(content))
        {
            return $"{verb} has no body, and {content.ShortName()} does not fit in a query.";
        }

        return null;
    }

    /// <param name="properties">The content's properties, or the action's several parameters.</param>
    /// <param name="content">The content's type, or null for several parameters.</param>
    private string? CheckObject(List<RouteProperty> properties, ITypeSymbol? content)
    {
        string? unfilled = parameters.Find(parameter => !HasPropertyFor(parameter, properties));
        if (unfilled is not null)
        {
            return content is null
                ? $"the action has no parameter for {InBraces(unfilled)}."
                : $"{content.ShortName()} has no property for {InBraces(unfilled)}.";
        }

        int bodyCount = properties.Count(property => property.IsMarkedInBody);
        if (CheckBodyProperties(bodyCount) is { } bodyFault)
        {
            return bodyFault;
        }

        // A property is unmarked if it has no attribute such as [InHeader]. Unmarked properties make up the body, but
        // go in the query if the verb has no body or if one property is marked as the whole body.
        bool unmarkedGoInQuery = !RouteRules.HasBody(verb) || bodyCount > 0;
        if (unmarkedGoInQuery && content is not null && HasDerivedTypes(content))
        {
            return $"{content.ShortName()} has derived types, so it must be the body.";
        }

        return properties
            .Select(property => CheckProperty(property, unmarkedGoInQuery))
            .FirstOrDefault(fault => fault is not null);
    }

    private string? CheckBodyProperties(int bodyCount)
    {
        if (bodyCount > 1)
        {
            return "more than one property is marked [InBody].";
        }

        // Only these three verbs never have a body. DELETE, for example, has none by default, but gets one if a
        // property is marked [InBody].
        bool verbForbidsBody = verb is "GET" or "HEAD" or "TRACE";
        if (bodyCount == 1 && verbForbidsBody)
        {
            return $"{verb} has no body, but a property is marked [InBody].";
        }

        return null;
    }

    private string? CheckProperty(RouteProperty property, bool unmarkedGoInQuery)
    {
        bool isInTemplate = parameters.Exists(parameter => RouteRules.NamesMatch(parameter, property.Name));
        if (isInTemplate)
        {
            return CheckFitsInRoute(property);
        }

        if (property.IsMarkedInRoute)
        {
            return $"{property.Name} is marked [InRoute], but the template does not name it.";
        }

        // A style, as in [InQuery(Style = ValueStyle.Json)], says how to write a value of any type as text.
        if (property.HasStyle)
        {
            return null;
        }

        if (property.IsMarkedInHeader)
        {
            return CheckFitsInHeader(property);
        }

        if (property.IsMarkedInBody)
        {
            return null;
        }

        bool goesInQueryOrCookie = unmarkedGoInQuery || property.IsMarkedInQueryOrCookie;
        return goesInQueryOrCookie ? CheckFitsInQueryOrCookie(property) : null;
    }

    private static string? CheckFitsInRoute(RouteProperty property)
    {
        bool isOneText = RouteValueTypes.IsScalar(property.Type) || property.HasStyle;
        if (isOneText && !property.Type.IsNullable())
        {
            return null;
        }

        return $"{NameAndType(property)}, but a route holds only single values that are never null.";
    }

    private static string? CheckFitsInHeader(RouteProperty property)
    {
        if (RouteValueTypes.IsScalar(property.Type))
        {
            return null;
        }

        return $"{NameAndType(property)}, which does not fit in a header unless it has a Style.";
    }

    private static string? CheckFitsInQueryOrCookie(RouteProperty property)
    {
        if (RouteValueTypes.FitsInQuery(property.Type))
        {
            return null;
        }

        return $"{NameAndType(property)}, which does not fit in a query or a cookie unless it has a Style.";
    }

    private static bool HasPropertyFor(string parameter, List<RouteProperty> properties) =>
        properties.Exists(property => RouteRules.NamesMatch(parameter, property.Name));

    private static string NameAndType(RouteProperty property) => $"{property.Name} is {property.Type.ShortName()}";

    private static string InBraces(string parameter) => "{" + parameter + "}";
}
