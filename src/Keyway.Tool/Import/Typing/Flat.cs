using System.Text.Json;
using System.Text.Json.Nodes;

namespace Keyway.Tool.Import;

/// <summary>What one schema says by its own keywords, or by the list in its oneOf or anyOf.</summary>
internal readonly record struct Facet(Node Node, bool IsChoice);

/// <summary>A schema with its references and allOf unfolded: a value fits it if it fits every facet.</summary>
internal sealed record Flat(Facet[] Facets, Node[] Sources)
{
    private static readonly string[] Shaping =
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

    /// <summary>The innermost named schema that says all of it.</summary>
    public Node? Named { get; init; }

    public bool IsNullable { get; init; }

    /// <summary>A bare "type: object" is no facet, so that a reference beside one is still that named schema.</summary>
    public bool SaysObject { get; init; }

    public IEnumerable<Node> Own => Facets.Where(facet => !facet.IsChoice).Select(facet => facet.Node);

    public bool IsOnlyNull =>
        Sources.Any(source =>
            TypesOf(source) is ["null"]
            || source["const"] is { Json: null }
            || source["enum"]?.Json is JsonArray and [null]
        );

    /// <summary>The schema's own keywords alone.</summary>
    public static Flat Of(Node node)
    {
        if (node.Json is not (JsonObject or null) && node.Text is not ("true" or "false"))
        {
            throw node.Fault("A schema must be an object.");
        }

        string[] types = TypesOf(node);
        Facet[] choices =
        [
            .. new[] { node["oneOf"], node["anyOf"] }
                .OfType<Node>()
                .Where(choice => choice.Items.Any())
                .Select(choice => new Facet(choice, IsChoice: true)),
        ];
        bool isNullable =
            types.Contains("null")
            || (node["nullable"] ?? node["x-nullable"])?.IsTrue == true
            || (types is [] && node["enum"]?.Json is JsonArray values && values.Contains(null));

        // An heir is a type of its own even if it adds nothing, because a discriminator may name it.
        bool shapes =
            types.Any(type => type is not ("object" or "null"))
            || Shaping.Any(keyword => node[keyword] is not null)
            || node["required"]?.Json is JsonArray { Count: > 0 }
            || node["additionalProperties"] is { Text: not "false" }
            || (
                choices is []
                && (
                    node["discriminator"] is not null
                    || (node["allOf"] is not null && node.Name is not null && !isNullable)
                )
            );
        return new([.. shapes ? [new Facet(node, IsChoice: false)] : Array.Empty<Facet>(), .. choices], [node])
        {
            IsNullable = isNullable,
            SaysObject = types.Contains("object"),
        };
    }

    /// <summary>Null is allowed if any part allows it. That is looser than JSON Schema, and is what documents mean.</summary>
    public static Flat Merge(IReadOnlyList<Flat> parts)
    {
        if (parts is [var only])
        {
            return only;
        }

        Facet[] facets = [.. parts.SelectMany(part => part.Facets).Distinct()];
        return new(facets, [.. parts.SelectMany(part => part.Sources).Distinct()])
        {
            Named = parts.FirstOrDefault(part => part.Named is not null && part.Facets.Length == facets.Length)?.Named,
            IsNullable = parts.Any(part => part.IsNullable),
            SaysObject = parts.Any(part => part.SaysObject),
        };
    }

    public static string[] TypesOf(Node node) =>
        node["type"] is not { Json: not null } type
            ? []
            :
            [
                .. (type.Json is JsonArray ? type.Items : [type]).Select(item =>
                    item.Json is null ? "null"
                    : item.Text
                        is "object"
                            or "array"
                            or "string"
                            or "integer"
                            or "number"
                            or "boolean"
                            or "null"
                            or "file"
                        ? item.Text
                    : throw item.Fault(
                        $"{item.Json.ToJsonString()} is not object, array, string, integer, number, boolean or null."
                    )
                ),
            ];

    /// <summary>A keyword of the last facet that has it, which is the most specific.</summary>
    public Node? Keyword(string name) => Own.Select(node => node[name]).LastOrDefault(found => found is not null);

    /// <summary>An annotation of the outermost schema that has it.</summary>
    public Node? Note(string name) =>
        Sources.Reverse().Select(node => node[name]).FirstOrDefault(found => found is not null);

    public IEnumerable<string?> Required() =>
        Own.Select(node => node["required"])
            .Where(list => list?.Json is JsonArray)
            .SelectMany(list => list!.Items)
            .Select(name => name.Text);

    /// <summary>The values that it is limited to, less null; or null if it is not limited.</summary>
    public Node[]? Values() =>
        Own.Select(node => node["const"] is { } only ? [only] : node["enum"]?.Items.ToArray())
            .LastOrDefault(values => values is not null)
            ?.Where(value => value.Json is not null)
            .ToArray();

    /// <summary>The types that all facets allow. Where they name none, the other keywords tell.</summary>
    public string[] Types()
    {
        string[] named = Own.Select(node => TypesOf(node).Where(type => type != "null").ToArray())
            .Where(types => types.Length > 0)
            .Aggregate(Array.Empty<string>(), (all, next) => next.Intersect(all).ToArray() is not [] and var both ? both
                : all is ["integer"] && next is ["number"] ? all
                : next);
        return Keyword("format")?.Text == "int-or-string" || Keyword("x-kubernetes-int-or-string")?.IsTrue == true
                ? ["integer", "string"]
            : named.Length > 0 ? named
            : Values() is { Length: > 0 } values ? [.. values.Select(TypeOfValue).Distinct()]
            : SaysObject
            || (Keyword("properties") ?? Keyword("additionalProperties") ?? Keyword("patternProperties")) is not null
                ? ["object"]
            : (Keyword("items") ?? Keyword("prefixItems")) is not null ? ["array"]
            : (Keyword("contentMediaType") ?? Keyword("contentEncoding")) is not null
            || Keyword("format")?.Text is "binary" or "byte" or "date" or "date-time" or "uuid" or "uri"
                ? ["string"]
            : [];
    }

    private static string TypeOfValue(Node value) =>
        value.Json!.GetValueKind() switch
        {
            JsonValueKind.String => "string",
            JsonValueKind.Number => long.TryParse(value.Text, out _) ? "integer" : "number",
            JsonValueKind.Object => "object",
            JsonValueKind.Array => "array",
            _ => "boolean",
        };
}
