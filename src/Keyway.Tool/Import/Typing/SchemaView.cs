namespace Keyway.Tool.Import;

/// <summary>
/// Says how much of a schema to read. A schema that is a union can be read more than once. <c>type: [string,
/// array]</c>, for example, is read as a whole, which gives the union, and then once as only a string and once as only
/// an array, which gives the union's options.
/// </summary>
/// <param name="Kind">The one kind of value to read the schema as, or null for all that it allows.</param>
/// <param name="IsBase">Whether the view is <see cref="Base"/>.</param>
internal readonly record struct SchemaView(JsonKind? Kind, bool IsBase)
{
    /// <summary>All that the schema allows.</summary>
    public static SchemaView Whole => new(Kind: null, IsBase: false);

    /// <summary>
    /// A parent schema as its own record. If Cat and Dog extend Pet, which has a discriminator, then the whole of Pet
    /// is a union of the three, and this view is the record with only Pet's properties.
    /// </summary>
    public static SchemaView Base => new(JsonKind.Object, IsBase: true);

    public bool IsWhole => Kind is null;

    /// <summary>One kind of a schema that allows several, as <c>type: [string, array]</c> does.</summary>
    public static SchemaView Only(JsonKind kind) => new(kind, IsBase: false);
}
