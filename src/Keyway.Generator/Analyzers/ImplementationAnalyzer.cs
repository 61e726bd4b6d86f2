using System.Collections.Immutable;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Diagnostics;

namespace Keyway.Generator.Analyzers;

/// <summary>Reports attributes on the class that implements a path type, where they would look like the action's and not be.</summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class ImplementationAnalyzer : DiagnosticAnalyzer
{
    /// <inheritdoc/>
    public override ImmutableArray<DiagnosticDescriptor> SupportedDiagnostics { get; } = [Rules.GuardIgnored, Rules.AttributeIgnored];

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

        foreach (INamedTypeSymbol contract in type.AllInterfaces.Concat(type.IsPath() ? [] : type.BaseType.SelfAndBases()).Where(KeywaySymbols.IsPath))
        {
            INamedTypeSymbol[] classes = [.. type.SelfAndBasesWithout(contract)];
            foreach (INamedTypeSymbol owner in contract.TypeKind == TypeKind.Interface ? classes : [type])
            {
                Check(context, owner, contract, contract);
            }

            foreach (IMethodSymbol declaration in contract.SelfAndInherited().SelectMany(part => part.GetMembers()).OfType<IMethodSymbol>()
                .Where(method => !method.IsOverride && method.MethodKind == MethodKind.Ordinary && method.Attribute(KeywaySymbols.NotAnActionAttribute) is null))
            {
                ISymbol first = type.FindImplementationForInterfaceMember(declaration) ?? declaration;
                foreach (IMethodSymbol method in classes.SelectMany(owner => owner.GetMembers(first.Name)).OfType<IMethodSymbol>().Where(method => IsOrOverrides(method, first)))
                {
                    Check(context, method, declaration, contract);
                    foreach (IParameterSymbol parameter in method.Parameters)
                    {
                        Check(context, parameter, declaration.Parameters[parameter.Ordinal], contract);
                    }
                }
            }
        }
    }

    private static bool IsOrOverrides(IMethodSymbol? method, ISymbol other) => method is not null && (method.Same(other) || IsOrOverrides(method.OverriddenMethod, other));

    private static void Check(SymbolAnalysisContext context, ISymbol implementation, ISymbol declaration, INamedTypeSymbol contract)
    {
        var type = (INamedTypeSymbol)context.Symbol;
        foreach (AttributeData attribute in implementation.GetAttributes())
        {
            // A class that is a path type too has attributes for its own actions.
            DiagnosticDescriptor? rule = attribute.AttributeClass is not { } kind ? null
                : ActionAttributes.IsGuard(kind) ? Rules.GuardIgnored
                : !type.IsPath() && ActionAttributes.IsMeantForAction(kind, implementation, type) ? Rules.AttributeIgnored
                : null;

            // Repeating what the action already has misleads nobody.
            if (rule is null || declaration.GetAttributes().Concat(contract.GetAttributes()).Any(declared => declared.ToString() == attribute.ToString()))
            {
                continue;
            }

            bool isInherited = !type.Same(implementation as INamedTypeSymbol ?? implementation.ContainingType);
            context.ReportDiagnostic(Diagnostic.Create(
                rule,
                isInherited ? type.Locations[0] : attribute.Location(),
                attribute.AttributeClass!.Name.Replace("Attribute", ""),
                isInherited ? Describe(implementation) : implementation.Name,
                Describe(declaration)));
        }
    }

    private static string Describe(ISymbol symbol) => symbol is IParameterSymbol
        ? $"{symbol.Name} in {Describe(symbol.ContainingSymbol)}"
        : symbol.ToDisplayString(SymbolDisplayFormat.CSharpShortErrorMessageFormat);
}
