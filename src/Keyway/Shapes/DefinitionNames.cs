namespace Keyway.Shapes;

/// <summary>
/// Names the types of an exported schema. Each <see cref="ShapeDefinition"/> gets a name that no other has, and that is
/// not reserved. The name is made from the C# type: <c>Page&lt;Order&gt;</c> gives <c>PageOfOrder</c>.
/// </summary>
internal sealed class DefinitionNames(ShapeOptions options)
{
    private readonly HashSet<string> _taken = [.. options.ReservedNames];

    /// <summary>
    /// Takes a name for a type. If the type's own name is not free, the name of its containing type or namespace goes
    /// in front: <c>Billing.Order</c> gives <c>BillingOrder</c>.
    /// </summary>
    public string ClaimFor(Type type, NullabilityTree? nullability)
    {
        string name = NameOf(type, nullability);

        // In TypeScript an enum is exported as a value too, so it must not hide a global value such as JSON.
        bool isReservedForEnum = type.IsEnum && options.ReservedEnumNames.Contains(name);
        if (!_taken.Contains(name) && !isReservedForEnum)
        {
            return Claim(name);
        }

        // A type in the global namespace has no container, so "My" goes in front: Order gives MyOrder.
        string container = type.DeclaringType?.Name ?? type.Namespace?.Split('.')[^1] ?? "My";
        return Claim(ToIdentifier(container) + name);
    }

    /// <summary>Takes the first that is free of <c>Name</c>, <c>Name2</c>, <c>Name3</c> and so on.</summary>
    public string Claim(string name)
    {
        string candidate = name;
        for (int number = 2; _taken.Contains(candidate); number++)
        {
            candidate = $"{name}{number}";
        }

        _taken.Add(candidate);
        return candidate;
    }

    private static string NameOf(Type type, NullabilityTree? nullability)
    {
        if (type.IsArray)
        {
            return NameOfPart(type.GetElementType()!, nullability?.Parts.FirstOrDefault()) + "Array";
        }

        if (!type.IsGenericType)
        {
            return ToIdentifier(GeneratedContent.MarkOf(type)?.ExportedName ?? type.Name);
        }

        IEnumerable<string> arguments = type.GenericTypeArguments.Select(
            (argument, i) => NameOfPart(argument, nullability?.Parts.ElementAtOrDefault(i))
        );
        return ToIdentifier(type.Name) + "Of" + string.Join("And", arguments);
    }

    /// <summary>
    /// Names an array's item or a type argument. <c>string?</c> gives <c>NullableOfString</c>, just as <c>int?</c>
    /// gives <c>NullableOfInt32</c>.
    /// </summary>
    private static string NameOfPart(Type type, NullabilityTree? nullability)
    {
        string name = NameOf(type, nullability);
        bool isNullableReference = !type.IsValueType && nullability is { IsNullable: true };
        return isNullableReference ? "NullableOf" + name : name;
    }

    // The name must be valid in every exported format. So it keeps only ASCII, and it starts with a capital letter so
    // that it cannot be a keyword.
    private static string ToIdentifier(string typeName)
    {
        string withoutArity = typeName.Split('`')[0];
        string ascii = string.Concat(withoutArity.Where(c => char.IsAsciiLetterOrDigit(c) || c == '_'));
        if (ascii.Length == 0 || char.IsDigit(ascii[0]))
        {
            return "Type";
        }

        return char.ToUpperInvariant(ascii[0]) + ascii[1..];
    }
}
