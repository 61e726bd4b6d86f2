namespace Keyway.Shapes;

/// <summary>
/// Keeps the definitions that a <see cref="ShapeReader"/> has made, so that each type is defined only once. A
/// definition is a shape with a name, like an entry of <c>$defs</c> in JSON Schema. A type gets a further definition
/// only where its shape really differs: <c>OrderInput</c> in a content (incoming) beside <c>Order</c> in a result
/// (outgoing), or <c>PageOfNullableOfString</c> beside <c>PageOfString</c>.
/// </summary>
internal sealed class DefinitionTable(JsonContract contract, ShapeOptions options)
{
    private readonly Dictionary<DefinitionKey, ShapeDefinition> _definitions = [];
    private readonly DefinitionNames _names = new(options);

    // A definition that both directions share is stored under two keys, and Distinct lists it once.
    public IEnumerable<ShapeDefinition> All => _definitions.Values.Distinct();

    /// <summary>Refers to the definition of a type. If there is none yet, it is made and its body is read.</summary>
    public Shape.Reference Define(
        Type type,
        NullabilityTree? nullability,
        WireDirection direction,
        Func<Shape> readBody
    )
    {
        // The signature says which type arguments allow null. It tells Page<string?> from Page<string>, which are the
        // same Type at run time.
        var key = new DefinitionKey(type, direction, type.IsGenericType ? nullability?.Signature : null);
        if (_definitions.TryGetValue(key, out ShapeDefinition? known))
        {
            return new Shape.Reference(known);
        }

        // Outgoing shapes are read first. An incoming use shares the outgoing definition, unless the two differ.
        ShapeDefinition? outgoing = _definitions.GetValueOrDefault(key with { Direction = WireDirection.Outgoing });
        if (outgoing is not null && !DirectionRules.DiffersByDirection(type, contract))
        {
            _definitions[key] = outgoing;
            return new Shape.Reference(outgoing);
        }

        string name = outgoing is null ? _names.ClaimFor(type, nullability) : _names.Claim(outgoing.Name + "Input");
        var definition = new ShapeDefinition(name, options.SummaryOf(type));

        // The definition is entered before its body is read, so that a type that holds itself finds it.
        _definitions[key] = definition;
        definition.Body = readBody();
        return new Shape.Reference(definition);
    }

    /// <summary>All that the shape of a type depends on.</summary>
    private readonly record struct DefinitionKey(Type Type, WireDirection Direction, string? NullabilitySignature);
}
