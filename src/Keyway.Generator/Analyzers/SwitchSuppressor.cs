using System.Collections.Immutable;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Diagnostics;
using Microsoft.CodeAnalysis.Operations;

namespace Keyway.Generator.Analyzers;

/// <summary>
/// Removes the compiler's "not exhaustive" warning from a switch expression over a schema's messages. The compiler does
/// not know that the set of messages is closed, so <see cref="SwitchAnalyzer"/> judges such a switch instead.
/// </summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class SwitchSuppressor : DiagnosticSuppressor
{
    private const string Reason = "A schema is a closed set of actions, and KW0201 reports any that the switch misses.";

    private static readonly SuppressionDescriptor NotExhaustive = new("KWS0001", "CS8509", Reason);
    private static readonly SuppressionDescriptor NotExhaustiveWithWhenClause = new("KWS0002", "CS8846", Reason);

    /// <inheritdoc/>
    public override ImmutableArray<SuppressionDescriptor> SupportedSuppressions { get; } =
    [NotExhaustive, NotExhaustiveWithWhenClause];

    /// <inheritdoc/>
    public override void ReportSuppressions(SuppressionAnalysisContext context)
    {
        foreach (Diagnostic warning in context.ReportedDiagnostics)
        {
            SwitchExpressionSyntax? syntax = FindSwitch(warning.Location, context.CancellationToken);
            if (syntax is not null && IsWarningNeedless(syntax, context))
            {
                SuppressionDescriptor rule = SupportedSuppressions.First(rule =>
                    rule.SuppressedDiagnosticId == warning.Id
                );
                context.ReportSuppression(Suppression.Create(rule, warning));
            }
        }
    }

    // The compiler puts its warning on the keyword "switch".
    private static SwitchExpressionSyntax? FindSwitch(Location location, CancellationToken cancellationToken)
    {
        SyntaxNode? root = location.SourceTree?.GetRoot(cancellationToken);
        return root?.FindToken(location.SourceSpan.Start).Parent as SwitchExpressionSyntax;
    }

    private static bool IsWarningNeedless(SwitchExpressionSyntax syntax, SuppressionAnalysisContext context)
    {
        SemanticModel model = context.GetSemanticModel(syntax.SyntaxTree);
        var operation = model.GetOperation(syntax, context.CancellationToken) as ISwitchExpressionOperation;

        // MessageSet.Of gives null unless the switch is over the messages of a schema.
        if (operation is null || MessageSet.Of(operation.Value.Type) is null)
        {
            return false;
        }

        // SwitchAnalyzer does not check for null. So the warning is needless only if the value cannot be null, or if a
        // case without a "when" clause matches null.
        TypeInfo value = model.GetTypeInfo(syntax.GoverningExpression, context.CancellationToken);
        bool mayBeNull = value.Nullability.FlowState == NullableFlowState.MaybeNull;
        return !mayBeNull || SwitchCases.UnguardedPatterns(operation).Any(PatternCoverage.MatchesNull);
    }
}
