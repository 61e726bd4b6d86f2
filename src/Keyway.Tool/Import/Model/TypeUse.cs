namespace Keyway.Tool.Import;

/// <summary>A C# type as one property, parameter or result uses it: <c>Pet</c> or <c>Pet?</c>.</summary>
internal sealed record TypeUse(CSharpType Type, bool IsNullable = false)
{
    public string Spelling => IsNullable ? Type.Spelling + "?" : Type.Spelling;

    /// <summary>
    /// The spelling for <c>typeof</c> and for an attribute, which allow no question mark on a reference type:
    /// <c>Pet?</c> gives <c>Pet</c>, but <c>int?</c> stays as it is.
    /// </summary>
    public string RuntimeSpelling
    {
        get
        {
            if (Type is CollectionType collection)
            {
                return collection.SpellAround(collection.Item.RuntimeSpelling);
            }

            return Type.IsValueType ? Spelling : Type.Spelling;
        }
    }

    /// <summary>The type within all collections: Pet for <c>Pet</c>, <c>Pet[]</c> and <c>Pet[][]</c>.</summary>
    public CSharpType Innermost => Type is CollectionType collection ? collection.Item.Innermost : Type;

    public TypeUse AsNullable() => IsNullable ? this : this with { IsNullable = true };

    public TypeUse AsNotNullable() => IsNullable ? this with { IsNullable = false } : this;

    /// <summary>Makes the use nullable if the condition holds. A use that is nullable already stays so.</summary>
    public TypeUse NullableIf(bool condition) => condition ? AsNullable() : this;

    /// <summary>The collections from the outside in: <c>Pet[][]</c> gives <c>Pet[][]</c> and <c>Pet[]</c>.</summary>
    public IEnumerable<CollectionType> Collections() =>
        Type is CollectionType collection ? collection.Item.Collections().Prepend(collection) : [];
}
