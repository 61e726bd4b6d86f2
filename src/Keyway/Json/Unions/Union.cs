namespace Keyway;

/// <summary>
/// A value of one of several types, which travels as that value alone. Derive a record with a public constructor for
/// each type, and give that record <see cref="UnionJsonConverter{TUnion}"/>.
/// </summary>
public abstract record Union
{
    /// <summary>Creates a union.</summary>
    /// <param name="value">The value of one of the cases.</param>
    protected Union(object value)
    {
        ArgumentNullException.ThrowIfNull(value);
        Value = value;
    }

    /// <summary>The value. Its type tells the case.</summary>
    public object Value { get; }

    /// <inheritdoc/>
    public sealed override string? ToString() => Value.ToString();
}
