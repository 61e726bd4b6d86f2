using Keyway.Generator.Parsing;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace Keyway.Generator.Analyzers;

/// <summary>Works out which actions the cases of a switch over messages leave out.</summary>
internal static class SwitchCoverage
{
    /// <summary>The message types that a value of this static type can have, or null if it is no open message type of a known schema.</summary>
    public static IEnumerable<INamedTypeSymbol>? PossibleMessages(ITypeSymbol? type)
    {
        type = type is ITypeParameterSymbol parameter
            ? parameter.ConstraintTypes.FirstOrDefault(constraint => constraint.TypeKind == TypeKind.Class)
            : type;
        if (
            !(type.Is("Keyway.Message`1") || type.Is("Keyway.Message`2") || type.Is(KeywaySymbols.TypedMessage))
            || TypeFacts.Parts(type!).Any(part => part.TypeKind is TypeKind.TypeParameter or TypeKind.Error)
            || ((INamedTypeSymbol)type!).TypeArguments[0]
                is not INamedTypeSymbol { ContainingSymbol: INamespaceOrTypeSymbol container } schema
        )
        {
            return null;
        }

        return container
            .GetTypeMembers(schema.Name + "Message")
            .Concat(container.GetTypeMembers(schema.Name + "Message_"))
            .SelectMany(messages => messages.GetTypeMembers())
            .SelectMany(member => member.IsStatic ? member.GetTypeMembers() : [member])
            .Where(message => message.ActionName() is not null && IsA(message, type));
    }

    /// <summary>The patterns that hold without a "when" clause, or null if the switch has a default label or does not compile.</summary>
    public static List<IPatternOperation>? Patterns(IOperation? operation)
    {
        if (operation is ISwitchExpressionOperation expression)
        {
            return [.. expression.Arms.Where(arm => arm.Guard is null).Select(arm => arm.Pattern)];
        }

        List<ICaseClauseOperation> clauses =
        [
            .. (operation as ISwitchOperation)?.Cases.SelectMany(section => section.Clauses) ?? [],
        ];
        return operation is not ISwitchOperation || clauses.Any(clause => clause.CaseKind == CaseKind.Default)
            ? null
            :
            [
                .. clauses
                    .OfType<IPatternCaseClauseOperation>()
                    .Where(clause => clause.Guard is null)
                    .Select(clause => clause.Pattern),
            ];
    }

    /// <summary>Whether the pattern matches every value of the type, null aside.</summary>
    public static bool Covers(IPatternOperation pattern, ITypeSymbol type) =>
        pattern switch
        {
            IDiscardPatternOperation or IDeclarationPatternOperation { MatchesNull: true } => true,
            IDeclarationPatternOperation declaration => IsA(type, declaration.MatchedType),
            ITypePatternOperation test => IsA(type, test.MatchedType),
            IRecursivePatternOperation recursive => IsA(type, recursive.MatchedType) && CoversParts(recursive, type),
            IListPatternOperation list => list.Patterns
                is [ISlicePatternOperation { Pattern: null or IDeclarationPatternOperation }],
            IBinaryPatternOperation { OperatorKind: BinaryOperatorKind.Or } either => Covers(either.LeftPattern, type)
                || Covers(either.RightPattern, type),
            IBinaryPatternOperation both => Covers(both.LeftPattern, type) && Covers(both.RightPattern, type),
            INegatedPatternOperation negated => Excludes(negated.Pattern, type),
            _ => false,
        };

    public static bool MatchesNull(IPatternOperation pattern) =>
        pattern switch
        {
            IDiscardPatternOperation or IDeclarationPatternOperation { MatchesNull: true } => true,
            IConstantPatternOperation constant => constant.Value.ConstantValue is { HasValue: true, Value: null },
            IBinaryPatternOperation { OperatorKind: BinaryOperatorKind.Or } either => MatchesNull(either.LeftPattern)
                || MatchesNull(either.RightPattern),
            IBinaryPatternOperation both => MatchesNull(both.LeftPattern) && MatchesNull(both.RightPattern),
            INegatedPatternOperation negated => !MatchesNull(negated.Pattern),
            _ => false,
        };

    private static bool CoversParts(IRecursivePatternOperation pattern, ITypeSymbol type) =>
        pattern.PropertySubpatterns.All(part => CoversValue(part.Pattern, DeclaredType(part.Member)))
        && pattern
            .DeconstructionSubpatterns.Select(
                (part, i) =>
                    CoversValue(
                        part,
                        type is INamedTypeSymbol { IsTupleType: true } tuple
                            ? tuple.TupleElements.ElementAtOrDefault(i)?.Type
                            : (pattern.DeconstructSymbol as IMethodSymbol)?.Parameters.ElementAtOrDefault(i)?.Type
                                ?? part.InputType
                    )
            )
            .All(covers => covers);

    // The operation's own type has no nullable annotation.
    private static ITypeSymbol? DeclaredType(IOperation member) =>
        (member as IPropertyReferenceOperation)?.Property.Type ?? (member as IFieldReferenceOperation)?.Field.Type;

    private static bool CoversValue(IPatternOperation pattern, ITypeSymbol? type) =>
        type is not null && Covers(pattern, type.WithoutNull()) && (!type.IsNullable() || MatchesNull(pattern));

    /// <summary>Whether the pattern matches no value of the type, null aside.</summary>
    private static bool Excludes(IPatternOperation pattern, ITypeSymbol type) =>
        pattern switch
        {
            IConstantPatternOperation => MatchesNull(pattern),
            ITypePatternOperation or IDeclarationPatternOperation or IRecursivePatternOperation => type.IsSealed
                && !IsA(type, pattern.NarrowedType),
            IBinaryPatternOperation { OperatorKind: BinaryOperatorKind.Or } either => Excludes(either.LeftPattern, type)
                && Excludes(either.RightPattern, type),
            IBinaryPatternOperation both => Excludes(both.LeftPattern, type) || Excludes(both.RightPattern, type),
            INegatedPatternOperation negated => Covers(negated.Pattern, type),
            _ => false,
        };

    private static bool IsA(ITypeSymbol type, ITypeSymbol? other) =>
        IsSame(type, other)
        || (
            other is { IsSealed: false }
            && type.SelfAndBases().Concat(type.AllInterfaces).Any(candidate => IsSame(candidate, other))
        );

    // Tuples that differ only in their names are one type at run time.
    private static bool IsSame(ITypeSymbol type, ITypeSymbol? other) =>
        type.Same(other)
        || (
            type.OriginalDefinition.Same(other?.OriginalDefinition)
            && TypeFacts.Parts(type).Any(part => part.IsTupleType)
            && type.RuntimeName() == other!.RuntimeName()
        );
}
