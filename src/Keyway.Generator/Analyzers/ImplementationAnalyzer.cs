using System.Collections.Immutable;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Diagnostics;

namespace Keyway.Generator.Analyzers;

/// <summary>Reports [Authorize] and [InProcess] on the class that implements a path type, where they would look like a guard and be none.</summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class GuardAnalyzer : DiagnosticAnalyzer
{
    /// <inheritdoc/>
    public override ImmutableArray<DiagnosticDescriptor> SupportedDiagnostics { get; } = [Rules.GuardIgnored];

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
                Check(context, owner, contract);
            }

            foreach (IMethodSymbol declaration in contract.SelfAndInherited().SelectMany(part => part.GetMembers()).OfType<IMethodSymbol>().Where(method => !method.IsOverride))
            {
                ISymbol first = type.FindImplementationForInterfaceMember(declaration) ?? declaration;
                foreach (IMethodSymbol method in classes.SelectMany(owner => owner.GetMembers(first.Name)).OfType<IMethodSymbol>().Where(method => IsOrOverrides(method, first)))
                {
                    Check(context, method, declaration);
                }
            }
        }
    }

    private static bool IsOrOverrides(IMethodSymbol? method, ISymbol other) => method is not null && (method.Same(other) || IsOrOverrides(method.OverriddenMethod, other));

    private static bool IsGuard(AttributeData attribute) => attribute.AttributeClass is { } type && (type.Is(KeywaySymbols.InProcessAttribute) || type.AllInterfaces.Any(contract =>
        contract.Is("Microsoft.AspNetCore.Authorization.IAuthorizeData") || contract.Is("Microsoft.AspNetCore.Authorization.IAuthorizationRequirementData")));

    private static void Check(SymbolAnalysisContext context, ISymbol implementation, ISymbol declaration)
    {
        // Repeating the declaration's own attribute misleads nobody.
        foreach (AttributeData guard in implementation.GetAttributes().Where(guard => IsGuard(guard) && declaration.GetAttributes().All(declared => declared.ToString() != guard.ToString())))
        {
            bool isInherited = !context.Symbol.Same(implementation as INamedTypeSymbol ?? implementation.ContainingType);
            context.ReportDiagnostic(Diagnostic.Create(
                Rules.GuardIgnored,
                isInherited ? context.Symbol.Locations[0] : guard.Location(),
                guard.AttributeClass!.Name.Replace("Attribute", ""),
                isInherited ? implementation.ToDisplayString(SymbolDisplayFormat.CSharpShortErrorMessageFormat) : implementation.Name,
                declaration.ToDisplayString(SymbolDisplayFormat.CSharpShortErrorMessageFormat)));
        }
    }
}
