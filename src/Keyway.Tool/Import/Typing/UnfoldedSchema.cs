using System.Runtime.CompilerServices;
using System.Text.Json.Nodes;

namespace Keyway.Tool.Import;

/// <summary>
/// A part of a schema that shapes its C# type. It is either one schema's own keywords, such as <c>properties</c>, or a
/// choice: a <c>oneOf</c> or an <c>anyOf</c>.
/// </summary>
/// <param name="Node">The schema that has the keywords. For a choice, it is the list of schemas.</param>
/// <param name="IsChoice">Whether the facet is a choice.</param>
internal readonly record struct SchemaFacet(DocumentNode Node, bool IsChoice);

/// <summary>
/// A JSON Schema with its <c>$ref</c> and <c>allOf</c> unfolded into one list of facets. A value fits the schema if it
/// fits every facet. So <c>{ allOf: [Pet], properties: ... }</c> has the facets of Pet, and then one of its own.
/// </summary>
/// <param name="Facets">What shapes the type, from the most general to the most specific.</param>
/// <param name="Sources">Every schema that was unfolded, even if it only adds a description. Inner ones first.</param>
internal sealed record UnfoldedSchema(SchemaFacet[] Facets, DocumentNode[] Sources)
{
    // A copy that is made by "with" may have other facets, so the kinds are kept with the facets that they are for.
    private (SchemaFacet[]? Facets, JsonKind[] Kinds) _kinds;

    /// <summary>
    /// The innermost named schema that has all of the facets, if there is one. It is Pet for
    /// <c>{ $ref: Pet, description: ... }</c>, but not for a schema that adds properties to Pet.
    /// </summary>
    public DocumentNode? NamedSource { get; init; }

    public bool IsNullable { get; init; }

    /// <summary>
    /// Whether a source says <c>type: object</c>. That keyword alone makes no facet, so that <c>{ $ref: Pet, type:
    /// object }</c> has only the facets of Pet, and gets the same C# type.
    /// </summary>
    public bool SaysObject { get; init; }

    /// <summary>The schemas that the object's owner gives it under a condition. Their properties are optional.</summary>
    public DocumentNode[] Refinements { get; init; } = [];

    /// <summary>The schema where the unfolding began.</summary>
    public DocumentNode Outermost => Sources[^1];

    /// <summary>The schemas whose own keywords are facets. That leaves out the choices.</summary>
    public IEnumerable<DocumentNode> KeywordFacets =>
        Facets.Where(facet => !facet.IsChoice).Select(facet => facet.Node);

    /// <summary>The schema of each property. A property that several facets describe appears several times.</summary>
    public IEnumerable<DocumentNode> Properties => KeywordFacets.SelectMany(node => node["properties"]?.Members ?? []);

    public bool HasChoice => Array.Exists(Facets, facet => facet.IsChoice);

    public bool AllowsOnlyNull => Sources.Any(SaysOnlyNull);

    public string? Format => Keyword("format")?.Text;

    /// <summary>
    /// Joins schemas that must all hold. Null is allowed if any of them allows it. That is looser than JSON Schema, but
    /// it is what authors mean by <c>{ allOf: [Pet], nullable: true }</c>.
    /// </summary>
    public static UnfoldedSchema Merge(IReadOnlyList<UnfoldedSchema> parts)
    {
        if (parts is [var only])
        {
            return only;
        }

        SchemaFacet[] facets = [.. parts.SelectMany(part => part.Facets).Distinct()];
        DocumentNode[] sources = [.. parts.SelectMany(part => part.Sources).Distinct()];
        IEnumerable<UnfoldedSchema> partsWithAllFacets = parts.Where(part => part.Facets.Length == facets.Length);
        return new UnfoldedSchema(facets, sources)
        {
            NamedSource = partsWithAllFacets.FirstOrDefault(part => part.NamedSource is not null)?.NamedSource,
            IsNullable = parts.Any(part => part.IsNullable),
            SaysObject = parts.Any(part => part.SaysObject),
        };
    }

    /// <summary>A keyword such as <c>format</c>, from the most specific facet that has it.</summary>
    public DocumentNode? Keyword(string name)
    {
        for (int i = Facets.Length - 1; i >= 0; i--)
        {
            if (!Facets[i].IsChoice && Facets[i].Node[name] is { } found)
            {
                return found;
            }
        }

        return null;
    }

    public bool Has(string keyword) => Keyword(keyword) is not null;

    /// <summary>An annotation such as <c>description</c>, from the outermost source that has it.</summary>
    public DocumentNode? Annotation(string name)
    {
        for (int i = Sources.Length - 1; i >= 0; i--)
        {
            if (Sources[i][name] is { } found)
            {
                return found;
            }
        }

        return null;
    }

    /// <summary>Whether this schema demands all that the other demands.</summary>
    public bool Includes(UnfoldedSchema other) => other.Facets.All(Facets.Contains);

    /// <summary>The kinds of value that the schema allows, apart from null. An empty list means any value.</summary>
    public JsonKind[] Kinds()
    {
        if (_kinds.Facets != Facets)
        {
            _kinds = (Facets, JsonKinds.AllowedBy(this));
        }

        return _kinds.Kinds;
    }

    /// <summary>Two unfoldings are equal only if they are one object. So what one has worked out does not count.</summary>
    public bool Equals(UnfoldedSchema? other) => ReferenceEquals(this, other);

    public override int GetHashCode() => RuntimeHelpers.GetHashCode(this);

    /// <summary>Whether the schema stands for raw bytes, and not for text or for base64.</summary>
    public bool IsBinary() =>
        Kinds() is [JsonKind.File] || Format == "binary" || (Has("contentMediaType") && !Has("contentEncoding"));

    /// <summary>The names of the required properties.</summary>
    public IEnumerable<string?> RequiredNames() =>
        KeywordFacets
            .Select(node => node["required"])
            .Where(list => list?.Json is JsonArray)
            .SelectMany(list => list!.Items)
            .Select(name => name.Text);

    /// <summary>The values of its <c>const</c> or <c>enum</c> that are not null, or null if it has neither.</summary>
    public DocumentNode[]? AllowedValues()
    {
        for (int i = Facets.Length - 1; i >= 0; i--)
        {
            if (!Facets[i].IsChoice && ValuesListedBy(Facets[i].Node) is { } values)
            {
                return Array.FindAll(values, value => value.Json is not null);
            }
        }

        return null;
    }

    /// <summary>The text of the only value that the schema allows, or null if it allows more.</summary>
    public string? SoleValue() => AllowedValues() is [var only] ? only.Text : null;

    private static DocumentNode[]? ValuesListedBy(DocumentNode schema) =>
        schema["const"] is { } only ? [only] : schema["enum"]?.Items.ToArray();

    private static bool SaysOnlyNull(DocumentNode schema)
    {
        return JsonKinds.StatedBy(schema) is [JsonKind.Null]
            || schema["const"] is { Json: null }
            || schema["enum"]?.Json is JsonArray and [null];
    }
}
