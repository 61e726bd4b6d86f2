using System.Collections.Immutable;
using Keyway.Generator.Parsing;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Diagnostics;

namespace Keyway.Generator.Analyzers;

/// <summary>
/// Reports a method that has the name of an action or of middleware's method, but implements nothing. Where the
/// interface's method has a body, the compiler takes that and says nothing.
/// </summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class NearMissAnalyzer : DiagnosticAnalyzer
{
    private static readonly SymbolDisplayFormat Signature = SymbolDisplayFormat.MinimallyQualifiedFormat;

    /// <inheritdoc/>
    public override ImmutableArray<DiagnosticDescriptor> SupportedDiagnostics { get; } = [Rules.NearMiss];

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

        IEnumerable<ISymbol> leftToDefault = type
            .AllInterfaces.Where(contract => contract.Is("Keyway.IActionMiddleware") || contract.IsPath())
            .SelectMany(KeywaySymbols.SelfAndInherited)
            .Distinct<INamedTypeSymbol>(SymbolEqualityComparer.Default)
            .SelectMany(contract => contract.GetMembers())
            .Where(member =>
                member is IMethodSymbol { MethodKind: MethodKind.Ordinary, IsVirtual: true, IsStatic: false }
                && member.Attribute(KeywaySymbols.NotAnActionAttribute) is null
                && type.FindImplementationForInterfaceMember(member)?.ContainingType.TypeKind == TypeKind.Interface
            );
        foreach (ISymbol declaration in leftToDefault)
        {
            IEnumerable<INamedTypeSymbol> owners = type.SelfAndBasesWithout(declaration.ContainingType);
            foreach (
                IMethodSymbol namesake in owners
                    .SelectMany(owner => owner.GetMembers(declaration.Name))
                    .OfType<IMethodSymbol>()
                    .Where(method => !HasOtherUse(type, method))
            )
            {
                Location location = namesake.ContainingType.Same(type) ? namesake.Locations[0] : type.Locations[0];
                context.ReportDiagnostic(
                    Diagnostic.Create(Rules.NearMiss, location, namesake.Name, declaration.ToDisplayString(Signature))
                );
            }
        }
    }

    private static bool HasOtherUse(INamedTypeSymbol type, IMethodSymbol method) =>
        method.IsOverride
        || ImplementsAny(type, method)
        || method.DeclaredAccessibility switch
        {
            Accessibility.Public => type.IsPath() || method.ContainingType.IsFramework(),
            Accessibility.Protected or Accessibility.ProtectedAndInternal or Accessibility.ProtectedOrInternal => true,
            _ => !method.ContainingType.Same(type),
        };

    private static bool ImplementsAny(INamedTypeSymbol type, IMethodSymbol method) =>
        type
            .AllInterfaces.SelectMany(contract => contract.GetMembers(method.Name))
            .Any(member => method.Same(type.FindImplementationForInterfaceMember(member)));
}
