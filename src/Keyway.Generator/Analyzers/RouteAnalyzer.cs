using System.Collections.Immutable;
using System.Text.RegularExpressions;
using Keyway.Generator.Parsing;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Diagnostics;

namespace Keyway.Generator.Analyzers;

/// <summary>Checks each route against its action's content, by the rules that HttpBinding follows at run time.</summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class RouteAnalyzer : DiagnosticAnalyzer
{
    // Text and {names}, with text between any two names.
    private static readonly Regex Template = new(@"^(/|(/(?!\.\.?(/|$))([^/{}?#]|\{[\w-]+\}(?!\{))+)+/?)\z");
    private static readonly Regex Verb = new(@"^[A-Z][A-Z-]+\z");
    private static readonly Regex Parameter = new(@"\{([\w-]+)\}");

    /// <inheritdoc/>
    public override ImmutableArray<DiagnosticDescriptor> SupportedDiagnostics { get; } = [Rules.BadRoute];

    /// <inheritdoc/>
    public override void Initialize(AnalysisContext context)
    {
        context.ConfigureGeneratedCodeAnalysis(
            GeneratedCodeAnalysisFlags.Analyze | GeneratedCodeAnalysisFlags.ReportDiagnostics
        );
        context.EnableConcurrentExecution();
        context.RegisterSymbolAction(Analyze, SymbolKind.NamedType);
    }

    private static void Analyze(SymbolAnalysisContext context)
    {
        var type = (INamedTypeSymbol)context.Symbol;
        foreach (IMethodSymbol method in type.GetMembers().OfType<IMethodSymbol>())
        {
            if (
                method.Attribute(KeywaySymbols.HttpAttribute) is { } http
                && (http.Argument(0), http.Argument(1)) is (string verb, string template)
                && new Signature(method) is { IsUnresolved: false } signature
                && (
                    CheckForm(verb, template, http.Argument("Status") as int?, signature)
                    ?? CheckContent(verb, template, signature.Content?.WithoutNull())
                )
                    is { } reason
            )
            {
                context.ReportDiagnostic(
                    Diagnostic.Create(Rules.BadRoute, http.Location(), $"{type.Name}.{method.Name}", reason)
                );
            }
        }

        foreach (IMethodSymbol method in type.IsPath() ? ActionMethods.Of(type) : [])
        {
            if (CheckDefaultRoute(method) is { } reason)
            {
                context.ReportDiagnostic(
                    Diagnostic.Create(
                        Rules.BadRoute,
                        (method.ContainingType.Same(type) ? method : (ISymbol)type).Locations[0],
                        $"{type.Name}.{method.Name}",
                        reason
                    )
                );
            }
        }
    }

    // A content that is marked for a template is some other action's too, and this one may never be mapped.
    private static string? CheckDefaultRoute(IMethodSymbol method) =>
        new Signature(method) is { IsUnresolved: false, Content: { } content }
        && !ActionMethods.Attributes(method, KeywaySymbols.HttpAttribute).Any()
        && PropertiesOf(content.WithoutNull()) is var properties
        && properties.Any(IsPlaced)
        && !properties.Any(property => Has(property, "InRoute"))
            ? CheckContent("POST", "/", content.WithoutNull())
            : null;

    private static string? CheckForm(string verb, string template, int? status, Signature signature) =>
        !Verb.IsMatch(verb) ? $"\"{verb}\" is not GET, POST or another HTTP method in capitals."
        : !Template.IsMatch(template)
            ? "a template looks like /orders/{id}. It has no query, constraint, default or catch-all."
        : status is < 200 or > 299 ? $"{status} is no status of success."
        : signature.Result is { } result && (status is 204 or 205 || verb == "HEAD")
            ? $"the reply would have no body, but the action returns {result.Short()}."
        : signature.Item is not null && status is not (null or 200) ? "a stream's status is 200."
        : null;

    private static string? CheckContent(string verb, string template, ITypeSymbol? content)
    {
        List<string> names = [.. Parameter.Matches(template).Cast<Match>().Select(match => match.Groups[1].Value)];
        bool hasBody = verb is "POST" or "PUT" or "PATCH" or "QUERY";
        if (names.Select(Plain).Distinct().Count() < names.Count)
        {
            return "it names one parameter twice.";
        }

        if (content is null || IsScalar(content) || ItemOf(content) is not null)
        {
            return content is null
                ? names.Count > 0
                    ? $"it has {{{names[0]}}}, but the action takes no content."
                    : null
                : names.Count > (IsScalar(content) ? 1 : 0)
                    ? $"{content.Short()} cannot fill {{{names.Last()}}}. Put the values in a record."
                    : !hasBody && !IsText(content)
                        ? $"{verb} has no body, and {content.Short()} does not fit in a query."
                        : null;
        }

        List<IPropertySymbol> properties = PropertiesOf(content);
        int bodies = properties.Count(property => Has(property, "InBody"));
        return names.FirstOrDefault(name => properties.All(property => Plain(property.Name) != Plain(name)))
                is { } unmatched
                ? $"{content.Short()} has no property for {{{unmatched}}}."
            : bodies > 1 ? "more than one property is marked [InBody]."
            : bodies > 0 && (verb is "GET" or "HEAD" or "TRACE")
                ? $"{verb} has no body, but a property is marked [InBody]."
            : (!hasBody || bodies > 0)
            && content.Attribute("System.Text.Json.Serialization.JsonDerivedTypeAttribute") is not null
                ? $"{content.Short()} has derived types, so it must be the body."
            : properties
                .Select(property => CheckProperty(property, names, restInQuery: !hasBody || bodies > 0))
                .FirstOrDefault(reason => reason is not null);
    }

    private static List<IPropertySymbol> PropertiesOf(ITypeSymbol content) =>
        [
            .. content
                .SelfAndBases()
                .SelectMany(type => type.GetMembers())
                .OfType<IPropertySymbol>()
                .Where(property =>
                    property is { DeclaredAccessibility: Accessibility.Public, IsStatic: false, IsIndexer: false }
                    && (
                        property.SetMethod?.DeclaredAccessibility == Accessibility.Public
                        || ConstructorParameters(property).Any()
                        || (
                            property.SetMethod is not null
                            && property.Attribute("System.Text.Json.Serialization.JsonIncludeAttribute") is not null
                        )
                    )
                    && property.Attribute("System.Text.Json.Serialization.JsonIgnoreAttribute")
                        is not { NamedArguments.IsEmpty: true }
                ),
        ];

    private static string? CheckProperty(IPropertySymbol property, List<string> names, bool restInQuery) =>
        names.Any(name => Plain(name) == Plain(property.Name))
            ? (IsScalar(property.Type) || IsStyled(property)) && !property.Type.IsNullable()
                ? null
                : $"{property.Name} is {property.Type.Short()}, but a route holds only single values that are never null."
            : Has(property, "InRoute")
                ? $"{property.Name} is marked [InRoute], but the template does not name it."
                : IsStyled(property)
                    ? null
                    : Has(property, "InHeader")
                        ? IsScalar(property.Type)
                            ? null
                            : $"{property.Name} is {property.Type.Short()}, which does not fit in a header unless it has a Style."
                        : !Has(property, "InBody")
                        && (restInQuery || Has(property, "InQuery") || Has(property, "InCookie"))
                        && !IsText(property.Type)
                            ? $"{property.Name} is {property.Type.Short()}, which does not fit in a query or a cookie unless it has a Style."
                            : null;

    private static bool IsPlaced(IPropertySymbol property) =>
        Has(property, "InBody") || Has(property, "InHeader") || Has(property, "InQuery") || Has(property, "InCookie");

    private static bool IsStyled(IPropertySymbol property) =>
        ConstructorParameters(property)
            .Append<ISymbol>(property)
            .SelectMany(symbol => symbol.GetAttributes())
            .Any(attribute =>
                attribute.AttributeClass?.BaseType.Is("Keyway.HttpValueAttribute") == true
                && attribute.Argument("Style") is not null
            );

    private static bool IsText(ITypeSymbol type) =>
        IsScalar(type) || (ItemOf(type.WithoutNull()) is { } item && IsScalar(item));

    private static bool IsScalar(ITypeSymbol type) =>
        type.WithoutNull() switch
        {
            { TypeKind: TypeKind.Enum } or IArrayTypeSymbol { ElementType.SpecialType: SpecialType.System_Byte } =>
                true,
            INamedTypeSymbol named => named.Attribute("System.Text.Json.Serialization.JsonConverterAttribute")
                is not null
                || named
                    is {
                        IsGenericType: false,
                        SpecialType: not SpecialType.System_Object,
                        ContainingNamespace: { Name: "System", ContainingNamespace.IsGlobalNamespace: true }
                    },
            _ => false,
        };

    private static ITypeSymbol? ItemOf(ITypeSymbol type) =>
        type
            .AllInterfaces.Concat(type.SelfAndBases())
            .FirstOrDefault(contract =>
                contract.OriginalDefinition.SpecialType == SpecialType.System_Collections_Generic_IEnumerable_T
            )
            ?.TypeArguments[0];

    private static bool Has(IPropertySymbol property, string attribute) =>
        ConstructorParameters(property)
            .Append<ISymbol>(property)
            .Any(symbol => symbol.Attribute($"Keyway.{attribute}Attribute") is not null);

    private static IEnumerable<IParameterSymbol> ConstructorParameters(IPropertySymbol property) =>
        property
            .ContainingType.InstanceConstructors.SelectMany(constructor => constructor.Parameters)
            .Where(parameter => parameter.Name.Equals(property.Name, StringComparison.OrdinalIgnoreCase));

    private static string Plain(string name) => string.Concat(name.Where(char.IsLetterOrDigit)).ToUpperInvariant();
}
