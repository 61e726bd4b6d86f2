using System.Collections.Immutable;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Diagnostics;

namespace Keyway.Generator.Analyzers;

/// <summary>Reports [Authorize] and [InProcess] on the class that implements a path interface, where they would look like a guard and be none.</summary>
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
        var type = (INamedTypeSymbol)context.Symbol;
        foreach (INamedTypeSymbol contract in type.AllInterfaces.Where(contract => type.TypeKind == TypeKind.Class && contract.Attribute(KeywaySymbols.PathAttribute) is not null))
        {
            Check(context, type, contract);
            foreach (ISymbol member in contract.AllInterfaces.Prepend(contract).SelectMany(part => part.GetMembers()))
            {
                if (type.FindImplementationForInterfaceMember(member) is { } implementation && implementation.ContainingType.Same(type))
                {
                    Check(context, implementation, member);
                }
            }
        }
    }

    private static void Check(SymbolAnalysisContext context, ISymbol implementation, ISymbol declaration)
    {
        foreach (AttributeData guard in implementation.GetAttributes().Where(attribute =>
            attribute.AttributeClass.Is("Keyway.InProcessAttribute") || attribute.AttributeClass.As("Microsoft.AspNetCore.Authorization.AuthorizeAttribute") is not null))
        {
            // Repeating the declaration's own attribute misleads nobody.
            if (!declaration.GetAttributes().Any(declared => declared.ToString() == guard.ToString()))
            {
                context.ReportDiagnostic(Diagnostic.Create(
                    Rules.GuardIgnored, guard.Location(), guard.AttributeClass!.Name.Replace("Attribute", ""), implementation.Name, declaration.ToDisplayString(SymbolDisplayFormat.CSharpShortErrorMessageFormat)));
            }
        }
    }
}
