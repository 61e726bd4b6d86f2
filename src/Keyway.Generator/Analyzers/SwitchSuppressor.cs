using System.Collections.Immutable;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Diagnostics;
using Microsoft.CodeAnalysis.Operations;

namespace Keyway.Generator.Analyzers;

/// <summary>Removes the compiler's "not exhaustive" warning from switches that <see cref="SwitchAnalyzer"/> judges.</summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class SwitchSuppressor : DiagnosticSuppressor
{
    private const string Reason = "A schema is a closed set of actions, and KW0201 reports any that the switch misses.";

    /// <inheritdoc/>
    public override ImmutableArray<SuppressionDescriptor> SupportedSuppressions { get; } =
    [new("KWS0001", "CS8509", Reason), new("KWS0002", "CS8846", Reason)];

    /// <inheritdoc/>
    public override void ReportSuppressions(SuppressionAnalysisContext context)
    {
        foreach (Diagnostic diagnostic in context.ReportedDiagnostics)
        {
            if (
                diagnostic.Location.SourceTree is not { } tree
                || tree.GetRoot(context.CancellationToken).FindToken(diagnostic.Location.SourceSpan.Start).Parent
                    is not SwitchExpressionSyntax syntax
            )
            {
                continue;
            }

            SemanticModel model = context.GetSemanticModel(tree);
            if (
                model.GetOperation(syntax, context.CancellationToken) is not ISwitchExpressionOperation operation
                || SwitchCoverage.PossibleMessages(operation.Value.Type) is null
            )
            {
                continue;
            }

            // The warning is the only sign of an unhandled null, so it stays for that.
            bool mayBeNull =
                model.GetTypeInfo(syntax.GoverningExpression, context.CancellationToken).Nullability.FlowState
                == NullableFlowState.MaybeNull;
            if (!mayBeNull || SwitchCoverage.Patterns(operation)!.Any(SwitchCoverage.MatchesNull))
            {
                context.ReportSuppression(
                    Suppression.Create(
                        SupportedSuppressions.First(rule => rule.SuppressedDiagnosticId == diagnostic.Id),
                        diagnostic
                    )
                );
            }
        }
    }
}
