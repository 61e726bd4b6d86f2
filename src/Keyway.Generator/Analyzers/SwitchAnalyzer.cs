using System.Collections.Immutable;
using Keyway.Generator.Symbols;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Diagnostics;
using Microsoft.CodeAnalysis.Operations;

namespace Keyway.Generator.Analyzers;

/// <summary>Requires a switch over a schema's messages to cover every action or to have a default (KW0201).</summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class SwitchAnalyzer : DiagnosticAnalyzer
{
    private const int MaxActionsListed = 20;

    /// <inheritdoc/>
    public override ImmutableArray<DiagnosticDescriptor> SupportedDiagnostics { get; } =
    [DiagnosticRules.SwitchIncomplete];

    /// <inheritdoc/>
    public override void Initialize(AnalysisContext context)
    {
        // SwitchSuppressor removes the compiler's "not exhaustive" warning even in generated code, such as Razor's. So
        // this analyzer must check generated code too, or a missing case there would go unreported.
        context.ConfigureGeneratedCodeAnalysis(
            GeneratedCodeAnalysisFlags.Analyze | GeneratedCodeAnalysisFlags.ReportDiagnostics
        );
        context.EnableConcurrentExecution();

        // The callbacks are registered for syntax nodes, not for operations. A callback for operations would make the
        // compiler analyze the body of every generated method a second time.
        context.RegisterSyntaxNodeAction(AnalyzeExpression, SyntaxKind.SwitchExpression);
        context.RegisterSyntaxNodeAction(AnalyzeStatement, SyntaxKind.SwitchStatement);
    }

    private static void AnalyzeExpression(SyntaxNodeAnalysisContext context)
    {
        var expression = (SwitchExpressionSyntax)context.Node;
        Analyze(context, expression.GoverningExpression, reportAt: expression.SwitchKeyword);
    }

    private static void AnalyzeStatement(SyntaxNodeAnalysisContext context)
    {
        var statement = (SwitchStatementSyntax)context.Node;
        Analyze(context, statement.Expression, reportAt: statement.GetFirstToken());
    }

    private static void Analyze(SyntaxNodeAnalysisContext context, ExpressionSyntax value, SyntaxToken reportAt)
    {
        ITypeSymbol? valueType = context.SemanticModel.GetTypeInfo(value, context.CancellationToken).Type;
        if (MessageSet.Of(valueType) is not { } messages)
        {
            return;
        }

        IOperation? operation = context.SemanticModel.GetOperation(context.Node, context.CancellationToken);
        if (operation is null || !SwitchCases.NeedsCaseForEachValue(operation))
        {
            return;
        }

        // A case with a "when" clause may fail for any message, so only the cases without one count.
        List<IPatternOperation> patterns = SwitchCases.UnguardedPatterns(operation);
        List<INamedTypeSymbol> missing = [.. messages.Types().Where(message => !IsCovered(message, patterns))];
        if (missing.Count == 0)
        {
            return;
        }

        var diagnostic = Diagnostic.Create(
            DiagnosticRules.SwitchIncomplete,
            reportAt.GetLocation(),
            PropertiesForCodeFix(missing, context.Compilation),
            valueType!.WithoutNull().ShortName(),
            ListActions(missing)
        );
        context.ReportDiagnostic(diagnostic);
    }

    private static bool IsCovered(INamedTypeSymbol message, List<IPatternOperation> patterns) =>
        patterns.Exists(pattern => PatternCoverage.MatchesAll(pattern, message));

    private static string ListActions(List<INamedTypeSymbol> messages)
    {
        string listed = string.Join(", ", messages.Take(MaxActionsListed).Select(message => message.ActionName()));
        int unlistedCount = messages.Count - MaxActionsListed;
        return unlistedCount > 0 ? $"{listed} and {unlistedCount} more" : listed;
    }

    private static ImmutableDictionary<string, string?> PropertiesForCodeFix(
        List<INamedTypeSymbol> missing,
        Compilation compilation
    )
    {
        // No case can name a type that is internal to another assembly. Only a default covers such a type.
        IEnumerable<string> names = missing
            .Where(message => compilation.IsSymbolAccessibleWithin(message, compilation.Assembly))
            .Select(message => message.FullName());
        string joined = string.Join(DiagnosticProperties.TypeSeparator.ToString(), names);
        return ImmutableDictionary<string, string?>.Empty.Add(DiagnosticProperties.MissingMessageTypes, joined);
    }
}
