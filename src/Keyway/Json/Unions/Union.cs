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

    /// <summary>Copies a union of the same type, or holds a union of another type as a case.</summary>
    /// <param name="original">The union.</param>
    protected Union(Union original)
    {
        ArgumentNullException.ThrowIfNull(original);

        // C# also picks this constructor for "base(value)" where the case is itself a union.
        if (original.GetType() != GetType())
        {
            Value = original;
            return;
        }

        Value = original.Value;
        Further = original.Further;
        ReadName = original.ReadName;
    }

    /// <summary>
    /// The value. Its type tells the case. It is an <see cref="UnknownCase"/> if a reply had none of the other cases.
    /// </summary>
    public object Value { get; }

    /// <summary>The further cases of a union that has <see cref="AnyOfAttribute"/>, if it holds several.</summary>
    internal Union? Further { get; init; }

    /// <summary>The discriminator's value as it was read, if the case has several values and no field for them.</summary>
    internal string? ReadName { get; init; }

    /// <summary>The value, and then the values of the further cases.</summary>
    internal IEnumerable<object> HeldValues => Further is null ? [Value] : Further.HeldValues.Prepend(Value);

    internal Union Append(Union other) => this with { Further = Further?.Append(other) ?? other };

    /// <inheritdoc/>
    public sealed override string? ToString() => Value.ToString();
}
