namespace Keyway;

/// <summary>
/// A value of one of several types, which travels as that value alone. Derive a record with a public constructor for
/// each type, and give it <see cref="UnionJsonConverter{TUnion}"/>.
/// </summary>
public abstract record Union
{
    /// <summary>Creates a union.</summary>
    /// <param name="value">The value of one of the cases.</param>
    protected Union(object value) => Value = value ?? throw new ArgumentNullException(nameof(value));

    /// <summary>The value. Its type tells the case.</summary>
    public object Value { get; }

    /// <inheritdoc/>
    public sealed override string? ToString() => Value.ToString();
}

/// <summary>On a constructor of a <see cref="Union"/>: an object is of this case if a field of it has one of these values.</summary>
/// <param name="field">The field's name in JSON.</param>
/// <param name="values">Its values for this case. The first is written if the case has no such field.</param>
[AttributeUsage(AttributeTargets.Constructor)]
public sealed class DiscriminatorAttribute(string field, params string[] values) : Attribute
{
    /// <summary>The field's name in JSON.</summary>
    public string Field { get; } = field;

    /// <summary>Its values for this case.</summary>
    public IReadOnlyList<string> Values { get; } = values;
}
