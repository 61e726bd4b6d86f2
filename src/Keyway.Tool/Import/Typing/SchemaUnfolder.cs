using System.Text.Json.Nodes;

namespace Keyway.Tool.Import;

/// <summary>
/// Unfolds a JSON Schema: follows its <c>$ref</c> and <c>allOf</c>, and lists its facets. A facet is a part that shapes
/// the C# type: either one schema's own keywords, or a choice (a <c>oneOf</c> or an <c>anyOf</c>). Each schema is
/// unfolded only once.
/// </summary>
internal sealed class SchemaUnfolder(DocumentSet documents, SchemaSlips slips)
{
    private const int MaxDepth = 200;

    /// <summary>The keywords that have an effect on the C# type, whatever their value is.</summary>
    private static readonly string[] ShapingKeywords =
    [
        "properties",
        "items",
        "prefixItems",
        "enum",
        "x-enum-values",
        "const",
        "format",
        "patternProperties",
        "contentMediaType",
        "contentEncoding",
        "x-kubernetes-int-or-string",
    ];

    private static readonly string[] ChoiceKeywords = ["oneOf", "anyOf"];

    private readonly Dictionary<DocumentNode, UnfoldedSchema> _unfolded = [];
    private readonly HashSet<DocumentNode> _beingUnfolded = [];

    /// <summary>Unfolds several schemas that must all hold for one value.</summary>
    public UnfoldedSchema UnfoldAll(IEnumerable<DocumentNode> schemas) =>
        UnfoldedSchema.Merge([.. schemas.Select(Unfold)]);

    /// <summary>Gives X for <c>oneOf: [X, { type: "null" }]</c>, along with what stands beside the choice.</summary>
    public UnfoldedSchema WithoutNullChoice(UnfoldedSchema schema)
    {
        if (!schema.HasChoice || schema.Facets.Where(facet => facet.IsChoice).ToArray() is not [var choice])
        {
            return schema;
        }

        UnfoldedSchema[] entries = [.. choice.Node.Items.Select(Unfold).Where(entry => !entry.AllowsOnlyNull)];
        if (entries is not [var only])
        {
            return schema;
        }

        var rest = new UnfoldedSchema([.. schema.Facets.Where(facet => facet != choice)], schema.Sources);
        return UnfoldedSchema.Merge([rest, only]);
    }

    public UnfoldedSchema Unfold(DocumentNode schema)
    {
        if (_unfolded.TryGetValue(schema, out UnfoldedSchema? known))
        {
            return known;
        }

        if (!_beingUnfolded.Add(schema))
        {
            throw schema.Fault("The schema is a part of itself, through $ref or allOf.");
        }

        if (_beingUnfolded.Count > MaxDepth)
        {
            throw schema.Fault($"More than {MaxDepth} references and allOfs follow one another.");
        }

        // An error ends the whole import, so the set needs no clean-up if this throws.
        UnfoldedSchema unfolded = MergeWithParts(schema);
        _beingUnfolded.Remove(schema);

        // In OpenAPI 2.0 a reusable parameter is its own schema, but its name is not that of a type.
        bool isNamedSchema = schema.Name is not null && schema.Parent?.Key != "parameters";
        if (unfolded.NamedSource is null && isNamedSchema)
        {
            unfolded = unfolded with { NamedSource = schema };
        }

        _unfolded[schema] = unfolded;
        return unfolded;
    }

    private UnfoldedSchema MergeWithParts(DocumentNode schema)
    {
        slips.Mend(schema);
        UnfoldedSchema own = ReadOwnKeywords(schema);
        List<UnfoldedSchema> parts = [];
        if (schema["$ref"] is { } reference)
        {
            parts.Add(Unfold(documents.Resolve(reference, reference.Text)));
        }

        if (schema["allOf"] is { } allOf)
        {
            parts.AddRange(allOf.Items.Select(Unfold));
        }

        parts.Add(own);
        return UnfoldedSchema.Merge(parts);
    }

    /// <summary>Reads what a schema says by itself, without its <c>$ref</c> and <c>allOf</c>.</summary>
    private static UnfoldedSchema ReadOwnKeywords(DocumentNode schema)
    {
        bool isSchema = schema.Json is JsonObject or null || schema.IsTrue || schema.IsFalse;
        if (!isSchema)
        {
            throw schema.Fault("A schema must be an object.");
        }

        JsonKind[] kinds = JsonKinds.StatedBy(schema);
        List<SchemaFacet> facets = ChoicesOf(schema);
        bool isNullable = AllowsNull(schema, kinds);
        bool hasChoice = facets.Count > 0;
        if (ShapesType(schema, kinds) || (!hasChoice && IsParentOrHeir(schema, isNullable)))
        {
            facets.Insert(0, new SchemaFacet(schema, IsChoice: false));
        }

        return new UnfoldedSchema([.. facets], Sources: [schema])
        {
            IsNullable = isNullable,
            SaysObject = kinds.Contains(JsonKind.Object),
        };
    }

    private static List<SchemaFacet> ChoicesOf(DocumentNode schema)
    {
        List<SchemaFacet> choices = [];
        foreach (string keyword in ChoiceKeywords)
        {
            if (schema[keyword] is { } branches && branches.Items.Any())
            {
                choices.Add(new SchemaFacet(branches, IsChoice: true));
            }
        }

        return choices;
    }

    private static bool AllowsNull(DocumentNode schema, JsonKind[] kinds)
    {
        bool isMarkedNullable = (schema["nullable"] ?? schema["x-nullable"])?.IsTrue == true;
        bool listsNull = schema["enum"]?.Json is JsonArray values && values.Contains(null);
        return kinds.Contains(JsonKind.Null) || isMarkedNullable || (kinds is [] && listsNull);
    }

    /// <summary>
    /// Whether the schema's own keywords affect the C# type. <c>type: object</c> alone does not count, so that
    /// <c>{ $ref: Pet, type: object }</c> gets the same type as Pet.
    /// </summary>
    private static bool ShapesType(DocumentNode schema, JsonKind[] kinds)
    {
        return kinds.Any(kind => kind is not (JsonKind.Object or JsonKind.Null))
            || ShapingKeywords.Any(keyword => schema[keyword] is not null)
            || schema["required"]?.Json is JsonArray { Count: > 0 }
            || schema["additionalProperties"] is { IsFalse: false }
            || schema["unevaluatedProperties"] is { IsFalse: false }
            || ConditionalProperties.MayBeIn(schema);
    }

    /// <summary>
    /// A parent has a discriminator, and an heir is a named schema that extends another through allOf. Each is a type
    /// of its own even if it adds nothing, because a discriminator may name it.
    /// </summary>
    private static bool IsParentOrHeir(DocumentNode schema, bool isNullable)
    {
        // An allOf beside "nullable" is only the usual way to say that a reference may be null.
        bool isHeir = schema["allOf"] is not null && schema.Name is not null && !isNullable;
        return isHeir || schema["discriminator"] is not null;
    }
}
