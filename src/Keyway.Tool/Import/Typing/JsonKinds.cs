using System.Text.Json;
using System.Text.Json.Nodes;

namespace Keyway.Tool.Import;

/// <summary>Works out which kinds of JSON value a schema allows: objects, strings, and so on.</summary>
internal static class JsonKinds
{
    /// <summary>The kind as the <c>type</c> keyword spells it.</summary>
    public static string KeywordOf(JsonKind kind) => kind.ToString().ToLowerInvariant();

    /// <summary>The kinds that one schema lists in its own <c>type</c> keyword.</summary>
    public static JsonKind[] StatedBy(DocumentNode schema)
    {
        if (schema["type"] is not { Json: not null } type)
        {
            return [];
        }

        return type.Json is JsonArray ? [.. type.Items.Select(Parse)] : [Parse(type)];
    }

    /// <summary>The kinds that a schema allows, apart from null. An empty list means any value.</summary>
    public static JsonKind[] AllowedBy(UnfoldedSchema schema)
    {
        if (IsIntOrString(schema))
        {
            return [JsonKind.Integer, JsonKind.String];
        }

        // Through $ref and allOf, several schemas can shape one value. Each is called a facet, and can have a "type" of
        // its own. The most specific comes last.
        JsonKind[] stated = [];
        foreach (SchemaFacet facet in schema.Facets)
        {
            if (!facet.IsChoice)
            {
                stated = Narrow(stated, WithoutNull(StatedBy(facet.Node)));
            }
        }

        return stated.Length > 0 ? stated : GuessFromOtherKeywords(schema);
    }

    /// <summary>Kubernetes has two spellings of its own for "an integer or a string".</summary>
    private static JsonKind[] WithoutNull(JsonKind[] kinds) =>
        Array.IndexOf(kinds, JsonKind.Null) < 0 ? kinds : Array.FindAll(kinds, kind => kind != JsonKind.Null);

    private static bool IsIntOrString(UnfoldedSchema schema) =>
        schema.Format == "int-or-string" || schema.Keyword("x-kubernetes-int-or-string")?.IsTrue == true;

    /// <summary>
    /// The kinds that two <c>type</c> keywords both allow. If they have none in common, the later one wins.
    /// </summary>
    private static JsonKind[] Narrow(JsonKind[] earlier, JsonKind[] later)
    {
        // Every integer is a number, so "number" after "integer" is no contradiction.
        bool laterAddsNothing = later is [] || (earlier is [JsonKind.Integer] && later is [JsonKind.Number]);
        if (laterAddsNothing)
        {
            return earlier;
        }

        if (earlier is [])
        {
            return later;
        }

        JsonKind[] common = [.. later.Intersect(earlier)];
        return common.Length > 0 ? common : later;
    }

    private static JsonKind[] GuessFromOtherKeywords(UnfoldedSchema schema)
    {
        if (schema.AllowedValues() is { Length: > 0 } values)
        {
            return [.. values.Select(KindOfValue).Distinct()];
        }

        bool describesMembers = schema.Has("properties") || schema.Has("additionalProperties");
        if (schema.SaysObject || describesMembers || schema.Has("patternProperties"))
        {
            return [JsonKind.Object];
        }

        if (schema.Has("items") || schema.Has("prefixItems"))
        {
            return [JsonKind.Array];
        }

        bool hasStringFormat = schema.Format is "binary" or "byte" or "date" or "date-time" or "uuid" or "uri";
        if (hasStringFormat || schema.Has("contentMediaType") || schema.Has("contentEncoding"))
        {
            return [JsonKind.String];
        }

        return [];
    }

    private static JsonKind KindOfValue(DocumentNode value) =>
        value.Json!.GetValueKind() switch
        {
            JsonValueKind.String => JsonKind.String,
            JsonValueKind.Number when long.TryParse(value.Text, out _) => JsonKind.Integer,
            JsonValueKind.Number => JsonKind.Number,
            JsonValueKind.Object => JsonKind.Object,
            JsonValueKind.Array => JsonKind.Array,
            _ => JsonKind.Boolean,
        };

    private static JsonKind Parse(DocumentNode name)
    {
        // YAML reads the word null as JSON's null, unless it has quotes.
        if (name.Json is null)
        {
            return JsonKind.Null;
        }

        return name.Text switch
        {
            "object" => JsonKind.Object,
            "array" => JsonKind.Array,
            "string" => JsonKind.String,
            "integer" => JsonKind.Integer,
            "number" => JsonKind.Number,
            "boolean" => JsonKind.Boolean,
            "null" => JsonKind.Null,
            "file" => JsonKind.File,
            _ => throw name.Fault(
                $"{name.Json.ToJsonString()} is not object, array, string, integer, number, boolean or null."
            ),
        };
    }
}
