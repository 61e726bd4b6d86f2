using System.Collections.Immutable;
using Keyway.Generator.Parsing;
using Keyway.Generator.Symbols;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Diagnostics;

namespace Keyway.Generator.Analyzers;

/// <summary>Reports a generic middleware that generated code cannot give its type arguments (KW0020).</summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class MiddlewareAnalyzer : DiagnosticAnalyzer
{
    /// <inheritdoc/>
    public override ImmutableArray<DiagnosticDescriptor> SupportedDiagnostics { get; } =
    [DiagnosticRules.BadMiddleware];

    /// <inheritdoc/>
    public override void Initialize(AnalysisContext context)
    {
        context.ConfigureGeneratedCodeAnalysis(GeneratedCodeAnalysisFlags.None);
        context.EnableConcurrentExecution();
        context.RegisterSyntaxNodeAction(Analyze, SyntaxKind.TypeOfExpression);
    }

    private static void Analyze(SyntaxNodeAnalysisContext context)
    {
        var typeOf = (TypeOfExpressionSyntax)context.Node;
        if (!MiddlewareParser.IsOpenTypeOf(typeOf))
        {
            return;
        }

        INamedTypeSymbol? middleware = MiddlewareParser.FindMiddleware(typeOf, context.SemanticModel);
        if (middleware is not null && MiddlewareParser.FindFault(middleware) is { } fault)
        {
            context.ReportDiagnostic(
                Diagnostic.Create(DiagnosticRules.BadMiddleware, typeOf.GetLocation(), middleware.ShortName(), fault)
            );
        }
    }
}
