using System.Collections.Immutable;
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

        IEnumerable<ISymbol> leftToDefault = type.AllInterfaces
            .Where(contract => contract.Is("Keyway.IActionMiddleware") || contract.Attribute(KeywaySymbols.PathAttribute) is not null)
            .SelectMany(contract => contract.AllInterfaces.Prepend(contract))
            .Distinct<INamedTypeSymbol>(SymbolEqualityComparer.Default)
            .SelectMany(contract => contract.GetMembers())
            .Where(member => member is IMethodSymbol { MethodKind: MethodKind.Ordinary, IsVirtual: true, IsStatic: false } && member.Attribute(KeywaySymbols.NotAnActionAttribute) is null
                && type.FindImplementationForInterfaceMember(member)?.ContainingType.TypeKind == TypeKind.Interface);
        foreach (ISymbol declaration in leftToDefault)
        {
            foreach (IMethodSymbol namesake in type.GetMembers(declaration.Name).OfType<IMethodSymbol>().Where(method => !method.IsOverride && !ImplementsAny(type, method)))
            {
                context.ReportDiagnostic(Diagnostic.Create(Rules.NearMiss, namesake.Locations[0], namesake.Name, declaration.ToDisplayString(Signature)));
            }
        }
    }

    private static bool ImplementsAny(INamedTypeSymbol type, IMethodSymbol method) =>
        type.AllInterfaces.SelectMany(contract => contract.GetMembers(method.Name)).Any(member => method.Same(type.FindImplementationForInterfaceMember(member)));
}
