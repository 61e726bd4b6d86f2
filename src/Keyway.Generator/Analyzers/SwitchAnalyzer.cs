using System.Collections.Immutable;
using Keyway.Generator.Parsing;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Diagnostics;
using Microsoft.CodeAnalysis.Operations;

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
        context.ConfigureGeneratedCodeAnalysis(GeneratedCodeAnalysisFlags.Analyze | GeneratedCodeAnalysisFlags.ReportDiagnostics);
        context.EnableConcurrentExecution();
        context.RegisterOperationAction(Analyze, OperationKind.SwitchExpression, OperationKind.Switch);
    }

    private static void Analyze(OperationAnalysisContext context)
    {
        ITypeSymbol? type = ((context.Operation as ISwitchExpressionOperation)?.Value ?? ((ISwitchOperation)context.Operation).Value).Type;
        if (SwitchCoverage.PossibleMessages(type) is not { } messages || SwitchCoverage.Patterns(context.Operation) is not { } patterns)
        {
            return;
        }

        List<INamedTypeSymbol> missing = [.. messages.Where(message => !patterns.Any(pattern => SwitchCoverage.Covers(pattern, message)))];
        if (missing.Count == 0)
        {
            return;
        }

        string listed = string.Join(", ", missing.Take(MostListed).Select(message => message.ActionName()))
            + (missing.Count > MostListed ? $" and {missing.Count - MostListed} more" : "");

        // For the fix. A type that is internal to another assembly can be covered only by a default.
        IEnumerable<string> nameable = missing
            .Where(message => context.Compilation.IsSymbolAccessibleWithin(message, context.Compilation.Assembly))
            .Select(message => message.FullName());
        SyntaxToken keyword = (context.Operation.Syntax as SwitchExpressionSyntax)?.SwitchKeyword ?? context.Operation.Syntax.GetFirstToken();
        context.ReportDiagnostic(Diagnostic.Create(
            Rules.SwitchIncomplete,
            keyword.GetLocation(),
            ImmutableDictionary<string, string?>.Empty.Add("Types", string.Join(";", nameable)),
            type!.WithoutNull().Short(),
            listed));
    }
}
