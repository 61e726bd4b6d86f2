using System.Collections.Immutable;
using Keyway.Generator.Parsing;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Diagnostics;

namespace Keyway.Generator.Analyzers;

/// <summary>Reports attributes on the class that implements a path type, where they would look like the action's and not be.</summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class ImplementationAnalyzer : DiagnosticAnalyzer
{
    /// <inheritdoc/>
    public override ImmutableArray<DiagnosticDescriptor> SupportedDiagnostics { get; } =
    [Rules.GuardIgnored, Rules.AttributeIgnored];

    /// <inheritdoc/>
    public override void Initialize(AnalysisContext context)
    {
        context.ConfigureGeneratedCodeAnalysis(GeneratedCodeAnalysisFlags.None);
        context.EnableConcurrentExecution();
        context.RegisterSymbolAction(Analyze, SymbolKind.NamedType);
    }

    private static void Analyze(SymbolAnalysisContext context)
    {
        if (context.Symbol is not INamedTypeSymbol { TypeKind: TypeKind.Class } type)
        {
            return;
        }

        HashSet<AttributeData> reported = [];
        foreach (
            INamedTypeSymbol contract in type
                .AllInterfaces.Concat(type.IsPath() ? [] : type.BaseType.SelfAndBases())
                .Where(KeywaySymbols.IsPath)
        )
        {
            foreach (var (implementation, declaration) in Counterparts(type, contract))
            {
                foreach (AttributeData attribute in implementation.GetAttributes())
                {
                    if (
                        RuleFor(attribute, type, implementation, declaration, contract) is { } rule
                        && reported.Add(attribute)
                    )
                    {
                        bool isInherited = !type.Same(
                            implementation as INamedTypeSymbol ?? implementation.ContainingType
                        );
                        context.ReportDiagnostic(
                            Diagnostic.Create(
                                rule,
                                isInherited ? type.Locations[0] : attribute.Location(),
                                attribute.AttributeClass!.Name.Replace("Attribute", ""),
                                isInherited ? Describe(implementation) : implementation.Name,
                                Describe(declaration)
                            )
                        );
                    }
                }
            }
        }
    }

    /// <summary>Each class, method and parameter that implements the path type, with what it stands for there.</summary>
    private static IEnumerable<(ISymbol Implementation, ISymbol Declaration)> Counterparts(
        INamedTypeSymbol type,
        INamedTypeSymbol contract
    )
    {
        INamedTypeSymbol[] classes = [.. type.SelfAndBasesWithout(contract)];
        foreach (INamedTypeSymbol owner in contract.TypeKind == TypeKind.Interface ? classes : [type])
        {
            yield return (owner, contract);
        }

        foreach (IMethodSymbol action in ActionMethods.Of(contract))
        {
            ISymbol first = type.FindImplementationForInterfaceMember(action) ?? action;
            foreach (
                IMethodSymbol method in classes
                    .SelectMany(owner => owner.GetMembers(first.Name))
                    .OfType<IMethodSymbol>()
                    .Where(method => ActionMethods.Overridden(method).Any(first.Same))
            )
            {
                yield return (method, action);
                foreach (IParameterSymbol parameter in method.Parameters)
                {
                    yield return (parameter, action.Parameters[parameter.Ordinal]);
                }
            }
        }
    }

    private static DiagnosticDescriptor? RuleFor(
        AttributeData attribute,
        INamedTypeSymbol type,
        ISymbol implementation,
        ISymbol declaration,
        INamedTypeSymbol contract
    )
    {
        // A guard must stand at the very same place, because the method may undo one from further out with [AllowAnonymous].
        // A class that is a path type too has other attributes for its own actions.
        return attribute.AttributeClass is not { } kind || StandsOn(declaration) ? null
            : ActionAttributes.IsGuard(kind) ? Rules.GuardIgnored
            : type.IsPath() || !ActionAttributes.IsMeantForAction(kind, implementation, type) ? null
            : declaration is IParameterSymbol
            || !(declaration is IMethodSymbol method ? [method] : ActionMethods.Of(contract)).All(Has)
                ? Rules.AttributeIgnored
            : null;

        bool Has(IMethodSymbol action) => ActionMethods.AttributeSources(action, contract).Any(StandsOn);

        bool StandsOn(ISymbol symbol) =>
            symbol.GetAttributes().Any(declared => declared.ToString() == attribute.ToString());
    }

    private static string Describe(ISymbol symbol) =>
        symbol is IParameterSymbol
            ? $"{symbol.Name} in {Describe(symbol.ContainingSymbol)}"
            : symbol.ToDisplayString(SymbolDisplayFormat.CSharpShortErrorMessageFormat);
}
