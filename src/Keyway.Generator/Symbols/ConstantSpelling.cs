using System.Globalization;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace Keyway.Generator.Symbols;

/// <summary>Spells default values and attributes as source that means the same in any file.</summary>
internal static class ConstantSpelling
{
    /// <summary>The default value of a parameter that has one.</summary>
    public static string OfDefault(IParameterSymbol parameter)
    {
        if (parameter.ExplicitDefaultValue is { } value)
        {
            return OfValue(value, parameter.Type.WithoutNull());
        }

        // For T = int, a "T?" is annotated as nullable, but it is a plain int.
        bool isNull = parameter.Type.IsReferenceType || parameter.Type.IsNullableValueType();
        return isNull ? "null" : "default";
    }

    /// <summary>An attribute with its brackets and its arguments.</summary>
    public static string OfAttribute(AttributeData attribute)
    {
        IEnumerable<string> positional = attribute.ConstructorArguments.Zip(
            attribute.AttributeConstructor!.Parameters,
            OfConstructorArgument
        );
        IEnumerable<string> named = attribute.NamedArguments.Select(pair =>
            $"{Identifiers.Escape(pair.Key)} = {OfArgument(pair.Value)}"
        );
        return $"[{attribute.AttributeClass!.FullName()}({string.Join(", ", positional.Concat(named))})]";
    }

    // The cast makes the compiler pick the same constructor again.
    private static string OfConstructorArgument(TypedConstant argument, IParameterSymbol parameter)
    {
        bool hasParametersType = !argument.IsNull && parameter.Type.IsSameAs(argument.Type);
        return hasParametersType ? OfArgument(argument) : $"({parameter.Type.FullName()})({OfArgument(argument)})";
    }

    private static string OfArgument(TypedConstant argument)
    {
        if (argument.IsNull)
        {
            return "null";
        }

        if (argument.Kind == TypedConstantKind.Array)
        {
            string items = string.Join(", ", argument.Values.Select(OfArgument));
            return $$"""new {{argument.Type!.FullName()}} { {{items}} }""";
        }

        return OfValue(argument.Value!, argument.Type!);
    }

    private static string OfValue(object value, ITypeSymbol type)
    {
        if (type.TypeKind == TypeKind.Enum)
        {
            IFieldSymbol? member = type.GetMembers()
                .OfType<IFieldSymbol>()
                .FirstOrDefault(field => value.Equals(field.ConstantValue) && field.GetAttributes().IsEmpty);
            return member is null
                ? $"({type.FullName()})({Digits(value)})"
                : $"{type.FullName()}.{Identifiers.Escape(member.Name)}";
        }

        return value switch
        {
            ITypeSymbol named => $"typeof({named.FullName()})",
            string text => Identifiers.Literal(text),
            char letter => SymbolDisplay.FormatLiteral(letter, quote: true),
            bool flag => flag ? "true" : "false",
            double number => OfFloatingPoint(
                number,
                "double",
                number.ToString("R", CultureInfo.InvariantCulture) + "d"
            ),
            float number => OfFloatingPoint(number, "float", number.ToString("R", CultureInfo.InvariantCulture) + "f"),
            decimal => Digits(value) + "m",
            long => Digits(value) + "L",
            ulong => Digits(value) + "UL",
            uint => Digits(value) + "U",
            int => Digits(value),

            // The types that are smaller than int have no suffix.
            _ => $"({type.FullName()})({Digits(value)})",
        };
    }

    private static string OfFloatingPoint(double number, string keyword, string literal) =>
        number switch
        {
            double.NaN => keyword + ".NaN",
            double.PositiveInfinity => keyword + ".PositiveInfinity",
            double.NegativeInfinity => keyword + ".NegativeInfinity",
            _ => literal,
        };

    private static string Digits(object number) => Convert.ToString(number, CultureInfo.InvariantCulture);
}
