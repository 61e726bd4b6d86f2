using System.Collections.Immutable;
using Keyway.Generator.Parsing;
using Keyway.Generator.Symbols;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Diagnostics;

namespace Keyway.Generator.Analyzers;

/// <summary>
/// Warns of a guard that cannot be enforced (KW0404): inside an action's values, on a function that handles an action,
/// or at a place that no transport reads. <see cref="ImplementationAnalyzer"/> checks the types that implement a path.
/// </summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class GuardAnalyzer : DiagnosticAnalyzer
{
    /// <inheritdoc/>
    public override ImmutableArray<DiagnosticDescriptor> SupportedDiagnostics { get; } =
    [DiagnosticRules.GuardMisplaced];

    /// <inheritdoc/>
    public override void Initialize(AnalysisContext context)
    {
        context.ConfigureGeneratedCodeAnalysis(GeneratedCodeAnalysisFlags.None);
        context.EnableConcurrentExecution();
        context.RegisterSymbolAction(AnalyzeType, SymbolKind.NamedType);
        context.RegisterOperationAction(FunctionGuardCheck.Report, OperationKind.Invocation);
    }

    private static void AnalyzeType(SymbolAnalysisContext context)
    {
        var type = (INamedTypeSymbol)context.Symbol;
        foreach (WrittenGuard guard in UnreadGuards(type))
        {
            context.ReportDiagnostic(MisplacedGuardWarnings.Unread(guard, guard.Attribute.SourceLocation()));
        }

        if (!type.IsPathType())
        {
            return;
        }

        foreach (IMethodSymbol method in ActionMethods.Of(type))
        {
            ReportGuardsInValues(context, method, type);
        }
    }

    // The warning stands on the action, where the remedy goes. The same guard may be right for another action.
    private static void ReportGuardsInValues(
        SymbolAnalysisContext context,
        IMethodSymbol method,
        INamedTypeSymbol pathType
    )
    {
        List<INamedTypeSymbol> guardedTypes = GuardsInValues.Of(context.Compilation).FindGuardedTypes(method, pathType);
        if (guardedTypes.Count == 0)
        {
            return;
        }

        var action = new ActionGuards(method, pathType);
        IEnumerable<WrittenGuard> misplaced = guardedTypes
            .SelectMany(GuardsInValues.GuardsOf)
            .Where(guard => action.IsRefusedForValueWith(guard.Attribute))
            .GroupBy(guard => guard.Attribute)
            .Select(sameAttribute => sameAttribute.First());
        foreach (WrittenGuard guard in misplaced)
        {
            context.ReportDiagnostic(
                MisplacedGuardWarnings.InsideValue(guard, action, method.LocationWithin(pathType))
            );
        }
    }

    private static IEnumerable<WrittenGuard> UnreadGuards(INamedTypeSymbol type)
    {
        if (type.IsPathType() || type.ImplementedPathTypes().Any())
        {
            return type.GetMembers().Where(IsConstructorOrData).SelectMany(GuardsOnMember);
        }

        if (type.AllInterfaces.Any(IsMiddlewareInterface))
        {
            return type.Guards().Concat(type.GetMembers().Where(IsNoType).SelectMany(GuardsOnMember));
        }

        return [];
    }

    private static bool IsMiddlewareInterface(INamedTypeSymbol contract) =>
        contract.Is(MetadataNames.MiddlewareInterface) || contract.Is(MetadataNames.TypedMiddlewareInterface);

    private static bool IsConstructorOrData(ISymbol member) =>
        member
            is IPropertySymbol
                or IFieldSymbol
                or IMethodSymbol
                {
                    MethodKind: MethodKind.Constructor or MethodKind.PropertyGet or MethodKind.PropertySet
                };

    private static bool IsNoType(ISymbol member) => member is not INamedTypeSymbol;

    private static IEnumerable<WrittenGuard> GuardsOnMember(ISymbol member) =>
        member is IMethodSymbol method ? method.GuardsWithParameters() : member.Guards();
}
