namespace Keyway;

/// <summary>
/// Marks a constructor of a <see cref="Union"/>. A JSON object is never read as that constructor's case if the given
/// field has another value than the given ones. An object that lacks the field may still be read as the case.
/// </summary>
/// <param name="field">The field's name in JSON.</param>
/// <param name="values">The strings, numbers or booleans that the field may have in this case.</param>
[AttributeUsage(AttributeTargets.Constructor, AllowMultiple = true)]
public sealed class UnionTagAttribute(string field, params object[] values) : Attribute
{
    /// <summary>The field's name in JSON.</summary>
    public string Field { get; } = field;

    /// <summary>The values that the field may have in this case.</summary>
    public IReadOnlyList<object> Values { get; } = values;

    /// <summary>Whether writing adds the field, with the first value, if the case's own JSON lacks it.</summary>
    public bool IsPreset { get; set; }
}
