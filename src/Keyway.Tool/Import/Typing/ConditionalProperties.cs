using System.Text.Json.Nodes;

namespace Keyway.Tool.Import;

/// <summary>
/// Finds the properties that an object has only under a condition: those under <c>if</c>, <c>then</c>, <c>else</c> and
/// <c>dependentSchemas</c>. A record has them all, as optional fields.
/// </summary>
internal sealed class ConditionalProperties(SchemaUnfolder unfolder)
{
    private static readonly string[] Branches = ["then", "else", "if"];
    private static readonly string[] BranchMaps = ["dependentSchemas", "dependencies"];
    private static readonly string[] MayLeadToProperties = ["properties", "$ref", "allOf", "oneOf", "anyOf", "if"];

    /// <summary>Whether one schema has conditions of its own under which there may be properties.</summary>
    public static bool MayBeIn(DocumentNode schema) =>
        BranchesOf(schema).Any(branch => MayLeadToProperties.Any(keyword => branch[keyword] is not null));

    /// <summary>The schemas of the conditional properties, by name.</summary>
    public ILookup<string, DocumentNode> Of(UnfoldedSchema schema) =>
        Under(schema.KeywordFacets.SelectMany(BranchesOf).Concat(schema.Refinements));

    /// <summary>The schemas of all properties that may follow from these schemas, by name.</summary>
    public ILookup<string, DocumentNode> Under(IEnumerable<DocumentNode> branches)
    {
        List<DocumentNode> properties = [];
        HashSet<DocumentNode> seen = [];
        var waiting = new Queue<DocumentNode>(branches);
        while (waiting.TryDequeue(out DocumentNode? next))
        {
            if (!seen.Add(next))
            {
                continue;
            }

            UnfoldedSchema branch = unfolder.Unfold(next);
            properties.AddRange(branch.Properties.Where(property => !property.IsFalse));
            foreach (SchemaFacet facet in branch.Facets)
            {
                foreach (DocumentNode inner in facet.IsChoice ? facet.Node.Items : BranchesOf(facet.Node))
                {
                    waiting.Enqueue(inner);
                }
            }
        }

        return properties.Distinct().ToLookup(property => property.Key);
    }

    private static List<DocumentNode> BranchesOf(DocumentNode schema)
    {
        List<DocumentNode> branches = [];
        foreach (string keyword in Branches)
        {
            if (schema[keyword] is { Json: JsonObject } branch)
            {
                branches.Add(branch);
            }
        }

        // An entry of "dependencies" is a schema, or else a list of required names.
        foreach (string keyword in BranchMaps)
        {
            if (schema[keyword] is { Json: JsonObject } map)
            {
                branches.AddRange(map.Members.Where(entry => entry.Json is JsonObject));
            }
        }

        return branches;
    }
}
