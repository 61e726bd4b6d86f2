namespace Keyway;

/// <summary>
/// Marks a constructor of a <see cref="Union"/>. A JSON object is read as that constructor's case if the given field
/// has one of the given values.
/// </summary>
/// <param name="field">The field's name in JSON.</param>
/// <param name="values">
/// The field's values for this case. If the case's own JSON lacks the field, writing adds it with the first value.
/// </param>
[AttributeUsage(AttributeTargets.Constructor)]
public sealed class DiscriminatorAttribute(string field, params string[] values) : Attribute
{
    /// <summary>The field's name in JSON.</summary>
    public string Field { get; } = field;

    /// <summary>The field's values for this case.</summary>
    public IReadOnlyList<string> Values { get; } = values;
}
