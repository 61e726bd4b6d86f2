using System.Collections.Immutable;
using Keyway.Generator.Parsing;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Diagnostics;

namespace Keyway.Generator.Analyzers;

/// <summary>Requires a switch over messages to cover every action or to have a default.</summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class SwitchAnalyzer : DiagnosticAnalyzer
{
    private const int MostListed = 20;

    /// <inheritdoc/>
    public override ImmutableArray<DiagnosticDescriptor> SupportedDiagnostics { get; } = [Rules.SwitchIncomplete];

    /// <inheritdoc/>
    public override void Initialize(AnalysisContext context)
    {
        // The suppressor removes the compiler's warning in generated code too (Razor's, say), so this must look there.
        context.ConfigureGeneratedCodeAnalysis(
            GeneratedCodeAnalysisFlags.Analyze | GeneratedCodeAnalysisFlags.ReportDiagnostics
        );
        context.EnableConcurrentExecution();

        // By syntax, because an operation action would have every generated method bound a second time.
        context.RegisterSyntaxNodeAction(Analyze, SyntaxKind.SwitchExpression, SyntaxKind.SwitchStatement);
    }

    private static void Analyze(SyntaxNodeAnalysisContext context)
    {
        ExpressionSyntax value = (context.Node as SwitchExpressionSyntax)?.GoverningExpression
            ?? ((SwitchStatementSyntax)context.Node).Expression;
        ITypeSymbol? type = context.SemanticModel.GetTypeInfo(value, context.CancellationToken).Type;
        if (
            SwitchCoverage.PossibleMessages(type) is not { } messages
            || SwitchCoverage.Patterns(context.SemanticModel.GetOperation(context.Node, context.CancellationToken))
                is not { } patterns
        )
        {
            return;
        }

        List<INamedTypeSymbol> missing =
        [
            .. messages.Where(message => !patterns.Any(pattern => SwitchCoverage.Covers(pattern, message))),
        ];
        if (missing.Count == 0)
        {
            return;
        }

        string listed =
            string.Join(", ", missing.Take(MostListed).Select(message => message.ActionName()))
            + (missing.Count > MostListed ? $" and {missing.Count - MostListed} more" : "");

        // For the fix. A type that is internal to another assembly can be covered only by a default.
        IEnumerable<string> nameable = missing
            .Where(message => context.Compilation.IsSymbolAccessibleWithin(message, context.Compilation.Assembly))
            .Select(message => message.FullName());
        SyntaxToken keyword = (context.Node as SwitchExpressionSyntax)?.SwitchKeyword ?? context.Node.GetFirstToken();
        context.ReportDiagnostic(
            Diagnostic.Create(
                Rules.SwitchIncomplete,
                keyword.GetLocation(),
                ImmutableDictionary<string, string?>.Empty.Add("Types", string.Join(";", nameable)),
                type!.WithoutNull().Short(),
                listed
            )
        );
    }
}
