using System.Collections.Immutable;
using Keyway.Generator.Parsing;
using Keyway.Generator.Symbols;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Diagnostics;

namespace Keyway.Generator.Analyzers;

/// <summary>
/// Reports attributes that stand on the class that implements a path type, and not on the path type itself. Keyway
/// reads an action's attributes from the path type, so an [Authorize] on the class would look like a guard and not be
/// one. A guard is an error (KW0402), and any other attribute that seems meant for the action is a warning (KW0011).
/// A guard at a rarer place, such as on a struct, is a warning too (KW0404).
/// </summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class ImplementationAnalyzer : DiagnosticAnalyzer
{
    /// <inheritdoc/>
    public override ImmutableArray<DiagnosticDescriptor> SupportedDiagnostics { get; } =
    [DiagnosticRules.GuardIgnored, DiagnosticRules.AttributeIgnored, DiagnosticRules.GuardMisplaced];

    /// <inheritdoc/>
    public override void Initialize(AnalysisContext context)
    {
        context.ConfigureGeneratedCodeAnalysis(GeneratedCodeAnalysisFlags.None);
        context.EnableConcurrentExecution();
        context.RegisterSymbolAction(Analyze, SymbolKind.NamedType);
    }

    private static void Analyze(SymbolAnalysisContext context)
    {
        var handler = (INamedTypeSymbol)context.Symbol;

        // A type may implement several path types, but each of its attributes is reported only once.
        HashSet<AttributeData> reported = [];
        if (handler.TypeKind == TypeKind.Class)
        {
            AnalyzeClass(context, handler, reported);
        }

        foreach ((WrittenGuard guard, ActionGuards action) in GuardsOnHandlers.Of(handler))
        {
            if (reported.Contains(guard.Attribute))
            {
                continue;
            }

            // A base class may be in another assembly, so its guards are reported on the handler.
            bool isOwn = guard.DeclaringType.IsSameAs(handler);
            Location location = isOwn ? guard.Attribute.SourceLocation()! : handler.Locations[0];
            reported.Add(guard.Attribute);
            context.ReportDiagnostic(MisplacedGuardWarnings.OnHandler(guard, action, location));
        }
    }

    private static void AnalyzeClass(
        SymbolAnalysisContext context,
        INamedTypeSymbol handlerClass,
        HashSet<AttributeData> reported
    )
    {
        foreach (ImplementingSymbol symbol in ImplementingSymbol.AllOf(handlerClass))
        {
            foreach (AttributeData attribute in symbol.Implementation.GetAttributes())
            {
                DiagnosticDescriptor? rule = FindBrokenRule(attribute, symbol, handlerClass);
                if (rule is not null && !reported.Contains(attribute))
                {
                    reported.Add(attribute);
                    context.ReportDiagnostic(CreateDiagnostic(rule, attribute, symbol, handlerClass));
                }
            }
        }
    }

    private static DiagnosticDescriptor? FindBrokenRule(
        AttributeData attribute,
        ImplementingSymbol symbol,
        INamedTypeSymbol handlerClass
    )
    {
        if (attribute.AttributeClass is not { } attributeClass || HasEqualAttribute(symbol.Declaration, attribute))
        {
            return null;
        }

        if (attribute.IsGuard())
        {
            return IsEnforcedAnyway(attribute, symbol) ? null : DiagnosticRules.GuardIgnored;
        }

        // A class that is a path type itself may have the attribute for its own actions.
        if (handlerClass.IsPathType())
        {
            return null;
        }

        if (!AttributePurpose.IsMeantForAction(attributeClass, symbol.Implementation, handlerClass))
        {
            return null;
        }

        return AppliesAnyway(attribute, symbol) ? null : DiagnosticRules.AttributeIgnored;
    }

    /// <summary>Whether each action concerned holds its callers to an equal guard from another place.</summary>
    private static bool IsEnforcedAnyway(AttributeData guard, ImplementingSymbol symbol)
    {
        IMethodSymbol[] actions = symbol.Declaration switch
        {
            IParameterSymbol { ContainingSymbol: IMethodSymbol action } => [action],
            IMethodSymbol action => [action],
            _ => [.. ActionMethods.Of(symbol.PathType)],
        };
        return actions.Length > 0 && actions.All(action => new ActionGuards(action, symbol.PathType).Enforces(guard));
    }

    /// <summary>Whether each action concerned has an equal attribute from elsewhere, such as from the schema.</summary>
    private static bool AppliesAnyway(AttributeData attribute, ImplementingSymbol symbol)
    {
        return symbol.Declaration switch
        {
            IParameterSymbol => false,
            IMethodSymbol action => ActionHasAttribute(action),
            _ => ActionMethods.Of(symbol.PathType).All(ActionHasAttribute),
        };

        bool ActionHasAttribute(IMethodSymbol action) =>
            ActionMethods.AttributeSources(action, symbol.PathType).Any(source => HasEqualAttribute(source, attribute));
    }

    private static bool HasEqualAttribute(ISymbol symbol, AttributeData attribute) =>
        symbol.GetAttributes().Any(attribute.IsEqualTo);

    private static Diagnostic CreateDiagnostic(
        DiagnosticDescriptor rule,
        AttributeData attribute,
        ImplementingSymbol symbol,
        INamedTypeSymbol handlerClass
    )
    {
        ISymbol target = symbol.Implementation;
        string attributeName = attribute.ShortName();
        string rightPlace = Describe(symbol.Declaration);

        INamedTypeSymbol owner = target as INamedTypeSymbol ?? target.ContainingType;
        if (owner.IsSameAs(handlerClass))
        {
            return Diagnostic.Create(rule, attribute.SourceLocation(), attributeName, target.Name, rightPlace);
        }

        // The attribute stands in a base class, which may be in another assembly.
        return Diagnostic.Create(rule, handlerClass.Locations[0], attributeName, Describe(target), rightPlace);
    }

    private static string Describe(ISymbol symbol)
    {
        if (symbol is IParameterSymbol)
        {
            return $"{symbol.Name} in {Describe(symbol.ContainingSymbol)}";
        }

        return symbol.ToDisplayString(SymbolDisplayFormat.CSharpShortErrorMessageFormat);
    }
}
