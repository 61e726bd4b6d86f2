namespace Keyway.Tool.Import;

/// <summary>
/// Writes the C# that converts a link's value to the type of the input that takes it. Documents often give an id as a
/// number in a response, for example, and take it as a string in a path.
/// </summary>
internal static class LinkConversion
{
    /// <summary>Gives the converted expression, or throws a <see cref="LinkMismatchException"/>.</summary>
    /// <param name="code">The expression to convert.</param>
    /// <param name="from">The expression's type.</param>
    /// <param name="input">The input of the link's target that takes the value.</param>
    public static string Write(string code, CSharpType from, RecordField input)
    {
        CSharpType to = input.Use.Type;
        if (from.Spelling == to.Spelling || WidensImplicitly(from, to))
        {
            return code;
        }

        // An enum of numbers converts as its number does.
        if (from is IntegerEnumType numbers && to is not UnionType)
        {
            return Write($"(({numbers.Underlying.Spelling}){code})", numbers.Underlying, input);
        }

        string? converted = to switch
        {
            IntegerEnumType when IsSignedInteger(from) => $"checked(({to.Spelling})({code}))",
            StringEnumType when from == BuiltinType.String => New(to, code),
            StringEnumType when from is StringEnumType => New(to, $"{code}.Value"),
            UnionType union when HasOption(union, from) => New(to, code),
            _ when to == BuiltinType.String => TryWriteAsString(code, from),
            _ => null,
        };
        if (converted is null)
        {
            throw new LinkMismatchException($"{input.WireName} is {to.Spelling}, but its value is {from.Spelling}");
        }

        return converted;
    }

    private static bool WidensImplicitly(CSharpType from, CSharpType to)
    {
        if (to == BuiltinType.Long)
        {
            return from == BuiltinType.Int;
        }

        if (to == BuiltinType.Double)
        {
            return IsSignedInteger(from) || from == BuiltinType.Float;
        }

        return to == BuiltinType.Decimal && IsSignedInteger(from);
    }

    private static string? TryWriteAsString(string code, CSharpType from)
    {
        if (IsSignedInteger(from) || from == BuiltinType.ULong)
        {
            return $"{code}.ToString(global::System.Globalization.CultureInfo.InvariantCulture)";
        }

        if (from == BuiltinType.Guid)
        {
            return $"{code}.ToString()";
        }

        return from is StringEnumType ? $"{code}.Value" : null;
    }

    private static bool IsSignedInteger(CSharpType type) => type == BuiltinType.Int || type == BuiltinType.Long;

    private static bool HasOption(UnionType union, CSharpType type) =>
        union.Options.Exists(option => option.Type.Spelling == type.Spelling);

    private static string New(CSharpType type, string argument) => $"new {type.Spelling}({argument})";
}
