namespace Keyway.Tool.Import;

/// <summary>One entry in the list of a <c>oneOf</c> or an <c>anyOf</c>.</summary>
/// <param name="Own">The entry's schema alone.</param>
/// <param name="Whole">
/// The entry's schema together with the keywords beside the list, which apply to every entry. In
/// <c>{ required: [id], oneOf: [Cat, Dog] }</c>, that is Cat with a required id.
/// </param>
internal sealed record ChoiceBranch(UnfoldedSchema Own, UnfoldedSchema Whole)
{
    /// <summary>Joins each entry of a choice with the rest of the schema. An entry for null is no branch.</summary>
    public static ChoiceBranch[] AllOf(UnfoldedSchema schema, SchemaFacet choice, IEnumerable<UnfoldedSchema> entries)
    {
        SchemaFacet[] otherFacets = [.. schema.Facets.Where(facet => facet != choice)];
        var rest = new UnfoldedSchema(otherFacets, schema.Sources);
        return entries
            .Where(entry => !entry.AllowsOnlyNull)
            .Select(entry => new ChoiceBranch(entry, Whole: UnfoldedSchema.Merge([rest, entry])))
            .ToArray();
    }
}
