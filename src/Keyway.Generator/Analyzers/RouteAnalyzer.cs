using System.Collections.Immutable;
using Keyway.Generator.Parsing;
using Keyway.Generator.Symbols;
using Keyway.Shared;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Diagnostics;

namespace Keyway.Generator.Analyzers;

/// <summary>
/// Reports an HTTP route that does not fit its action (KW0401), by the rules that map a content to a request at run
/// time. <see cref="RouteFormCheck"/> judges the verb, the template and the status. <see cref="RouteContentCheck"/>
/// judges whether the action's content can travel by that route.
/// </summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class RouteAnalyzer : DiagnosticAnalyzer
{
    /// <inheritdoc/>
    public override ImmutableArray<DiagnosticDescriptor> SupportedDiagnostics { get; } = [DiagnosticRules.BadRoute];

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
        // An [Http] attribute is checked where it is written, which may be a base of a path type.
        var type = (INamedTypeSymbol)context.Symbol;
        foreach (IMethodSymbol method in type.GetMembers().OfType<IMethodSymbol>())
        {
            AttributeData? http = method.FindAttribute(MetadataNames.HttpAttribute);
            if (http is not null && CheckDeclaredRoute(method, http) is { } fault)
            {
                Report(context, method, http.SourceLocation(), fault);
            }
        }

        if (!type.IsPathType())
        {
            return;
        }

        foreach (IMethodSymbol method in ActionMethods.Of(type))
        {
            if (CheckDefaultRoute(method) is { } fault)
            {
                Report(context, method, method.LocationWithin(type), fault);
            }
        }
    }

    /// <summary>Why the route of an [Http] attribute does not fit, or null if it fits.</summary>
    private static string? CheckDeclaredRoute(IMethodSymbol method, AttributeData http)
    {
        if (http.Argument(0) is not string verb || http.Argument(1) is not string template)
        {
            return null;
        }

        // The compiler itself reports a type that does not resolve.
        var signature = new ActionSignature(method);
        if (signature.IsUnresolved)
        {
            return null;
        }

        int? status = http.Argument("Status") as int?;
        if (RouteFormCheck.FindFault(verb, template, status, signature) is { } formFault)
        {
            return formFault;
        }

        List<string> parameters = [.. RouteRules.ParametersOf(RouteRules.ParseTemplate(template))];
        return new RouteContentCheck(verb, parameters).FindFault(signature);
    }

    /// <summary>
    /// An action without [Http] gets the default route: a POST whose template has no parameters. Returns why the
    /// content does not fit that route, or null if it fits.
    /// </summary>
    private static string? CheckDefaultRoute(IMethodSymbol method)
    {
        var signature = new ActionSignature(method);
        bool hasDeclaredRoute = method.OwnAndInheritedAttributes(MetadataNames.HttpAttribute).Any();
        if (hasDeclaredRoute || signature.ContentParameters.Count == 0 || signature.IsUnresolved)
        {
            return null;
        }

        // Unless a property is marked [InBody], [InHeader], [InQuery] or [InCookie], the whole content is the body, and
        // any content fits there.
        List<RouteProperty> properties = RouteProperty.AllOf(signature);
        if (!properties.Any(property => property.IsMarkedForPlaceOutsideRoute))
        {
            return null;
        }

        // The default route has no parameters, so content with [InRoute] must be meant for another action's template.
        // That is not reported, because this action may never be mapped to HTTP.
        if (properties.Any(property => property.IsMarkedInRoute))
        {
            return null;
        }

        return new RouteContentCheck(RouteRules.DefaultVerb, parameters: []).FindFault(signature);
    }

    private static void Report(SymbolAnalysisContext context, IMethodSymbol method, Location? location, string fault)
    {
        string displayName = $"{context.Symbol.Name}.{method.Name}";
        context.ReportDiagnostic(Diagnostic.Create(DiagnosticRules.BadRoute, location, displayName, fault));
    }
}
