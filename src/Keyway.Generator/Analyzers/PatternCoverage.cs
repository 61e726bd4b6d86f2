using Keyway.Generator.Symbols;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace Keyway.Generator.Analyzers;

/// <summary>
/// Works out which values a C# pattern is sure to match, so that <see cref="SwitchAnalyzer"/> can tell whether a case
/// covers an action. <c>Get { Content: var id }</c> covers the message type <c>Get</c>, but <c>Get { Content: 7 }</c>
/// does not. In doubt, each question is answered with false. Throughout, <c>a.IsAtRunTime(b)</c> asks whether every
/// value of type a passes the test <c>is b</c>.
/// </summary>
internal static class PatternCoverage
{
    /// <summary>Whether the pattern matches every value of the type, null aside.</summary>
    public static bool MatchesAll(IPatternOperation pattern, ITypeSymbol type) =>
        pattern switch
        {
            _ when IsDiscardOrVar(pattern) => true,
            IDeclarationPatternOperation declaration => type.IsAtRunTime(declaration.MatchedType),
            ITypePatternOperation typeTest => type.IsAtRunTime(typeTest.MatchedType),
            IRecursivePatternOperation recursive => RecursiveMatchesAll(recursive, type),
            IListPatternOperation list => IsAnyList(list),
            IBinaryPatternOperation binary => BinaryMatchesAll(binary, type),
            INegatedPatternOperation negated => MatchesNone(negated.Pattern, type),
            _ => false,
        };

    /// <summary>Whether the pattern matches null.</summary>
    public static bool MatchesNull(IPatternOperation pattern) =>
        pattern switch
        {
            _ when IsDiscardOrVar(pattern) => true,
            IConstantPatternOperation constant => constant.Value.ConstantValue is { HasValue: true, Value: null },
            IBinaryPatternOperation binary => BinaryMatchesNull(binary),
            INegatedPatternOperation negated => !MatchesNull(negated.Pattern),
            _ => false,
        };

    /// <summary>Whether the pattern matches no value of the type, null aside.</summary>
    private static bool MatchesNone(IPatternOperation pattern, ITypeSymbol type) =>
        pattern switch
        {
            // The constant null is the only constant that is sure to match no value.
            IConstantPatternOperation => MatchesNull(pattern),
            ITypePatternOperation or IDeclarationPatternOperation => AlwaysFailsTypeTest(pattern, type),
            IRecursivePatternOperation => AlwaysFailsTypeTest(pattern, type),
            IBinaryPatternOperation binary => BinaryMatchesNone(binary, type),
            INegatedPatternOperation negated => MatchesAll(negated.Pattern, type),
            _ => false,
        };

    private static bool BinaryMatchesAll(IBinaryPatternOperation pattern, ITypeSymbol type)
    {
        bool left = MatchesAll(pattern.LeftPattern, type);
        bool right = MatchesAll(pattern.RightPattern, type);
        return IsOr(pattern) ? left || right : left && right;
    }

    private static bool BinaryMatchesNull(IBinaryPatternOperation pattern)
    {
        bool left = MatchesNull(pattern.LeftPattern);
        bool right = MatchesNull(pattern.RightPattern);
        return IsOr(pattern) ? left || right : left && right;
    }

    private static bool BinaryMatchesNone(IBinaryPatternOperation pattern, ITypeSymbol type)
    {
        // "a or b" matches nothing only if both sides match nothing. For "a and b", one such side is enough.
        bool left = MatchesNone(pattern.LeftPattern, type);
        bool right = MatchesNone(pattern.RightPattern, type);
        return IsOr(pattern) ? left && right : left || right;
    }

    /// <summary>A recursive pattern tests a type and then its parts, as <c>Get { Content: var id }</c> does.</summary>
    private static bool RecursiveMatchesAll(IRecursivePatternOperation pattern, ITypeSymbol type)
    {
        if (!type.IsAtRunTime(pattern.MatchedType))
        {
            return false;
        }

        foreach (IPropertySubpatternOperation property in pattern.PropertySubpatterns)
        {
            if (!MatchesAllOfPart(property.Pattern, DeclaredTypeOf(property.Member)))
            {
                return false;
            }
        }

        for (int position = 0; position < pattern.DeconstructionSubpatterns.Length; position++)
        {
            if (!MatchesAllOfPart(pattern.DeconstructionSubpatterns[position], TypeAtPosition(pattern, type, position)))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>
    /// Whether the pattern matches every value that a part can have, including null if it is nullable.
    /// </summary>
    private static bool MatchesAllOfPart(IPatternOperation pattern, ITypeSymbol? partType)
    {
        if (partType is null || !MatchesAll(pattern, partType.WithoutNull()))
        {
            return false;
        }

        return !partType.IsNullable() || MatchesNull(pattern);
    }

    // The type comes from the member's declaration, because the operation's own type has no nullable annotation.
    private static ITypeSymbol? DeclaredTypeOf(IOperation member) =>
        member switch
        {
            IPropertyReferenceOperation reference => reference.Property.Type,
            IFieldReferenceOperation reference => reference.Field.Type,
            _ => null,
        };

    /// <summary>The type of one part of a positional pattern such as <c>(var x, var y)</c>.</summary>
    private static ITypeSymbol? TypeAtPosition(IRecursivePatternOperation pattern, ITypeSymbol type, int position)
    {
        if (type is INamedTypeSymbol { IsTupleType: true } tuple)
        {
            return tuple.TupleElements.ElementAtOrDefault(position)?.Type;
        }

        // The parameter of Deconstruct is preferred, because its type has the nullable annotation. If there is no such
        // parameter, the compiler's type for the subpattern is used.
        var deconstruct = pattern.DeconstructSymbol as IMethodSymbol;
        IParameterSymbol? parameter = deconstruct?.Parameters.ElementAtOrDefault(position);
        return parameter?.Type ?? pattern.DeconstructionSubpatterns[position].InputType;
    }

    // If the type is not sealed, a value of a derived type might pass the test.
    private static bool AlwaysFailsTypeTest(IPatternOperation pattern, ITypeSymbol type) =>
        type.IsSealed && !type.IsAtRunTime(pattern.NarrowedType);

    /// <summary>Whether the pattern is <c>_</c> or <c>var x</c>, which match anything.</summary>
    private static bool IsDiscardOrVar(IPatternOperation pattern) =>
        pattern is IDiscardPatternOperation or IDeclarationPatternOperation { MatchesNull: true };

    /// <summary>
    /// Whether the pattern is <c>[..]</c> or <c>[.. var items]</c>, which match a list of any length.
    /// </summary>
    private static bool IsAnyList(IListPatternOperation list) =>
        list.Patterns is [ISlicePatternOperation { Pattern: null or IDeclarationPatternOperation }];

    private static bool IsOr(IBinaryPatternOperation pattern) => pattern.OperatorKind == BinaryOperatorKind.Or;
}
