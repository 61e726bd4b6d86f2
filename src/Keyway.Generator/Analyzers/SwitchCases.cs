using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace Keyway.Generator.Analyzers;

/// <summary>Reads the cases of a switch expression or of a switch statement in one way.</summary>
internal static class SwitchCases
{
    /// <summary>
    /// Whether the patterns alone must cover every value. That is not so for a statement with a <c>default</c> label,
    /// or for a switch that does not compile. In an expression, the default arm <c>_</c> is a pattern like any other.
    /// </summary>
    public static bool NeedsCaseForEachValue(IOperation operation) =>
        operation switch
        {
            ISwitchExpressionOperation => true,
            ISwitchOperation statement => ClausesOf(statement).All(clause => clause.CaseKind != CaseKind.Default),
            _ => false,
        };

    /// <summary>
    /// The patterns of the cases without a <c>when</c> clause. A case with one may fail for any value.
    /// </summary>
    public static List<IPatternOperation> UnguardedPatterns(IOperation switchOperation)
    {
        if (switchOperation is ISwitchExpressionOperation expression)
        {
            return [.. expression.Arms.Where(arm => arm.Guard is null).Select(arm => arm.Pattern)];
        }

        return ClausesOf((ISwitchOperation)switchOperation)
            .OfType<IPatternCaseClauseOperation>()
            .Where(clause => clause.Guard is null)
            .Select(clause => clause.Pattern)
            .ToList();
    }

    private static IEnumerable<ICaseClauseOperation> ClausesOf(ISwitchOperation statement) =>
        statement.Cases.SelectMany(section => section.Clauses);
}
