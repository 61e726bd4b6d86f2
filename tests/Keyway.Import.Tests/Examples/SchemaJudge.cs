using System.Text.Json;
using System.Text.Json.Nodes;
using Json.Schema;

namespace Keyway.Import.Tests;

/// <summary>Asks JsonSchema.Net whether a value is valid for a schema of an OpenAPI document.</summary>
internal sealed class SchemaJudge
{
    private const string Address = "https://schemas.example/document";

    private static readonly string[] ValueKeywords =
    [
        .. "type enum const format pattern minLength maxLength minimum maximum multipleOf".Split(' '),
        .. "exclusiveMinimum exclusiveMaximum minItems maxItems uniqueItems minProperties maxProperties required".Split(
            ' '
        ),
    ];

    private static readonly EvaluationOptions WithFormats = new() { RequireFormatValidation = true };

    private readonly JsonObject _named;
    private readonly BuildOptions _options = new() { SchemaRegistry = new(), Dialect = Dialect.Draft202012 };
    private readonly Dictionary<JsonNode, JsonSchema> _built = [];

    public SchemaJudge(JsonNode document)
    {
        _named = (document["definitions"] ?? document["components"]!["schemas"]!).AsObject();
        var root = new JsonObject { ["$id"] = Address, ["$defs"] = TranslateEach(_named) };
        JsonSchema.Build(JsonSerializer.SerializeToElement(root), _options);
    }

    /// <summary>The name of the schema that a schema refers to, if it refers to one.</summary>
    public static string? NameIn(JsonNode schema) => ((string?)(schema as JsonObject)?["$ref"])?.Split('/')[^1];

    public JsonNode? TargetOf(JsonNode schema) => NameIn(schema) is { } name ? _named[name] : null;

    public bool IsValid(JsonNode schema, JsonNode? value)
    {
        if (!_built.TryGetValue(schema, out JsonSchema? built))
        {
            built = _built[schema] = JsonSchema.Build(JsonSerializer.SerializeToElement(Translate(schema)), _options);
        }

        return built.Evaluate(JsonSerializer.SerializeToElement(value), WithFormats).IsValid;
    }

    /// <summary>Gives plain JSON Schema 2020-12, with no annotation and none of OpenAPI's own keywords.</summary>
    private static JsonNode Translate(JsonNode? schema)
    {
        if (schema is not JsonObject keywords)
        {
            return schema?.GetValueKind() != JsonValueKind.False;
        }

        var plain = new JsonObject();
        foreach (var (keyword, value) in keywords)
        {
            JsonNode? translated = keyword switch
            {
                "$ref" => $"{Address}#/$defs/{NameIn(schema)}",
                "properties" or "patternProperties" => TranslateEach(value!.AsObject()),
                "allOf" or "anyOf" or "oneOf" or "prefixItems" => new JsonArray([
                    .. value!.AsArray().Select(Translate),
                ]),
                "items" or "additionalProperties" or "propertyNames" or "not" or "if" or "then" or "else" => Translate(
                    value
                ),
                "required" when value is not JsonArray => null,
                "exclusiveMinimum" or "exclusiveMaximum" when value!.GetValueKind() != JsonValueKind.Number => null,
                "format" when (string?)value is not ("date" or "date-time" or "uuid") => null,
                _ => ValueKeywords.Contains(keyword) ? value?.DeepClone() : null,
            };
            if (translated is not null)
            {
                plain[keyword] = translated;
            }
        }

        bool isNullable = (keywords["nullable"] ?? keywords["x-nullable"])?.GetValueKind() == JsonValueKind.True;
        return isNullable
            ? new JsonObject { ["anyOf"] = new JsonArray(plain, new JsonObject { ["type"] = "null" }) }
            : plain;
    }

    private static JsonObject TranslateEach(JsonObject schemas) =>
        new(schemas.Select(each => KeyValuePair.Create(each.Key, (JsonNode?)Translate(each.Value))));
}
