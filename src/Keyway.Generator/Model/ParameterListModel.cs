namespace Keyway.Generator.Model;

/// <summary>
/// The parameters of an action that has several. Its content is a generated struct with a property for each.
/// </summary>
/// <param name="Parameters">The parameters in the method's order, without any CancellationToken.</param>
/// <param name="IsOblivious">Whether nullable annotations are off at the method, so that each reference may be null.</param>
internal sealed record ParameterListModel(EquatableArray<ParameterModel> Parameters, bool IsOblivious)
{
    public bool AllHaveDefaults => Parameters.All(parameter => parameter.DefaultValue is not null);
}

/// <summary>One of several parameters. The examples are for <c>[MaxLength(9)] string? note = null</c>.</summary>
internal sealed record ParameterModel
{
    /// <summary>The parameter's name, not escaped: <c>note</c>.</summary>
    public required string Name { get; init; }

    /// <summary>The name of the generated property, not escaped: <c>Note</c>.</summary>
    public required string PropertyName { get; init; }

    /// <summary>The type as generated code spells it: <c>string?</c>.</summary>
    public required string Type { get; init; }

    /// <summary>The source of the default value, or null if the parameter has no default.</summary>
    public required string? DefaultValue { get; init; }

    /// <summary>Whether the type is an <c>Optional</c>, which JSON leaves out while it is absent.</summary>
    public required bool MayBeAbsent { get; init; }

    public required bool IsParams { get; init; }

    /// <summary>The source of each attribute, with its brackets.</summary>
    public required EquatableArray<string> Attributes { get; init; }

    /// <summary>What the method's comment says of the parameter, as XML on one line. Null if it says nothing.</summary>
    public required string? Documentation { get; init; }
}
