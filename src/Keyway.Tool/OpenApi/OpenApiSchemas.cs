using System.Diagnostics;
using System.Text.Json.Nodes;
using Keyway.Shapes;
using Microsoft.OpenApi;

namespace Keyway.Tool.OpenApi;

/// <summary>
/// Gives the schemas of an OpenAPI document. The library's <see cref="JsonSchemaWriter"/> decides what each schema
/// says. This class only copies that JSON, keyword by keyword, into the objects that Microsoft.OpenApi can write.
/// </summary>
internal sealed class OpenApiSchemas(SchemaShapes shapes, OpenApiDocument document)
{
    private const string ComponentPrefix = "#/components/schemas/";

    private readonly JsonSchemaWriter _jsonSchemas = new(shapes, ComponentPrefix);

    public IOpenApiSchema Of(Shape shape) => Copy(_jsonSchemas.Write(shape));

    /// <summary>The schema of a field's value, with the field's summary and constraints.</summary>
    public IOpenApiSchema Of(ObjectField field) => Copy(_jsonSchemas.Write(field));

    /// <summary>Puts a definition into the document, at the place that references to it point to.</summary>
    public void AddComponent(ShapeDefinition definition) =>
        document.AddComponent(definition.Name, Copy(_jsonSchemas.Write(definition)));

    private IOpenApiSchema Copy(JsonNode? json)
    {
        JsonObject source = json!.AsObject();
        if ((string?)source["$ref"] is { } reference)
        {
            string name = reference[ComponentPrefix.Length..];
            return new OpenApiSchemaReference(name, document) { Description = (string?)source["description"] };
        }

        var target = new OpenApiSchema();
        foreach ((string keyword, JsonNode? value) in source)
        {
            CopyKeyword(keyword, value!, target);
        }

        return target;
    }

    private void CopyKeyword(string keyword, JsonNode value, OpenApiSchema target)
    {
        switch (keyword)
        {
            case "type":
                target.Type = ParseType(value);
                break;
            case "format":
                target.Format = (string?)value;
                break;
            case "description":
                target.Description = (string?)value;
                break;
            case "deprecated":
                target.Deprecated = (bool)value;
                break;
            case "enum":
                target.Enum = [.. value.AsArray().Select(item => item!.DeepClone())];
                break;
            case "anyOf":
                target.AnyOf = [.. value.AsArray().Select(Copy)];
                break;
            case "items":
                target.Items = Copy(value);
                break;
            case "properties":
                target.Properties = value.AsObject().ToDictionary(field => field.Key, field => Copy(field.Value));
                break;
            case "required":
                target.Required = value.AsArray().GetValues<string>().ToHashSet();
                break;
            case "additionalProperties" when value is JsonObject:
                target.AdditionalProperties = Copy(value);
                break;
            case "additionalProperties":
                target.AdditionalPropertiesAllowed = (bool)value;
                break;
            case ['x', '-', ..]:
                target.AddExtension(keyword, new JsonNodeExtension(value.DeepClone()));
                break;
            default:
                CopyLimit(keyword, value, target);
                break;
        }
    }

    private static void CopyLimit(string keyword, JsonNode value, OpenApiSchema target)
    {
        switch (keyword)
        {
            case "minimum":
                target.Minimum = value.ToJsonString();
                break;
            case "maximum":
                target.Maximum = value.ToJsonString();
                break;
            case "minLength":
                target.MinLength = (int)value;
                break;
            case "maxLength":
                target.MaxLength = (int)value;
                break;
            case "minItems":
                target.MinItems = (int)value;
                break;
            case "maxItems":
                target.MaxItems = (int)value;
                break;
            case "uniqueItems":
                target.UniqueItems = (bool)value;
                break;
            case "pattern":
                target.Pattern = (string?)value;
                break;
            case "multipleOf":
                target.MultipleOf = value.GetValue<decimal>();
                break;
            default:
                // A keyword that is added to the library must not vanish from the export unnoticed.
                throw new UnreachableException($"The OpenAPI export cannot copy the keyword {keyword}.");
        }
    }

    // The keyword is one name or a list of names. Microsoft.OpenApi holds them as flags.
    private static JsonSchemaType ParseType(JsonNode value)
    {
        if (value is JsonArray names)
        {
            return names.Select(name => ParseType(name!)).Aggregate((all, next) => all | next);
        }

        return Enum.Parse<JsonSchemaType>((string)value!, ignoreCase: true);
    }
}
