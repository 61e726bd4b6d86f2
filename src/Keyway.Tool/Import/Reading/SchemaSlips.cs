using System.Text.Json;
using System.Text.Json.Nodes;

namespace Keyway.Tool.Import;

/// <summary>Mends the slips in one JSON Schema whose meaning is plain, and warns of each.</summary>
internal sealed class SchemaSlips(DocumentSet documents, TypingRules rules, ImportReport report)
{
    private static readonly HashSet<string> TypeNames =
    [
        "object",
        "array",
        "string",
        "integer",
        "number",
        "boolean",
        "null",
        "file",
    ];

    private readonly Slips _slips = new(documents, report);

    public void Mend(DocumentNode schema)
    {
        if (schema.Json is not JsonObject members)
        {
            return;
        }

        // Mending the type may add a format at the end.
        for (int i = 0; i < members.Count; i++)
        {
            string key = members.GetAt(i).Key;
            switch (key)
            {
                case "type":
                    MendType(schema);
                    break;
                case "properties":
                    MendProperties(schema);
                    break;
                case "items" or "additionalProperties" when AsSchema(schema[key]!) is { } meant:
                    schema.Replace(key, meant);
                    break;
                case "enum" or "allOf" or "oneOf" or "anyOf":
                    _slips.MendList(schema, key);
                    break;
                case "required" when schema[key] is { Json: JsonObject or JsonValue, IsTrue: false, IsFalse: false }:
                    MendRequired(schema);
                    break;
            }
        }
    }

    /// <summary>The type and the format that a programming language's name for a type stands for.</summary>
    private static (string Type, string? Format)? MeaningOf(string? name) =>
        name?.ToLowerInvariant() switch
        {
            { } known when TypeNames.Contains(known) => (known, null),
            "int" => ("integer", null),
            "int32" => ("integer", "int32"),
            "long" or "int64" => ("integer", "int64"),
            "float" or "double" => ("number", null),
            "decimal" => ("number", "decimal"),
            "bool" => ("boolean", null),
            "str" => ("string", null),
            "date" => ("string", "date"),
            "datetime" or "date-time" => ("string", "date-time"),
            "uuid" or "guid" => ("string", "uuid"),
            "list" => ("array", null),
            "dict" or "map" => ("object", null),
            _ => null,
        };

    private void MendRequired(DocumentNode schema)
    {
        if (rules == TypingRules.First)
        {
            report.Warn(schema["required"]!, "\"required\" must be a list. It is ignored, as in the first import.");
            return;
        }

        _slips.MendList(schema, "required");
    }

    private void MendType(DocumentNode schema)
    {
        DocumentNode type = schema["type"]!;
        if (type.Json is JsonArray)
        {
            foreach (DocumentNode name in type.Items)
            {
                MendTypeName(name, schema);
            }
        }
        else if (type.Text == "any")
        {
            report.Warn(type, "\"any\" is no type. The schema is read as if it had none.");
            schema.Replace("type", new JsonArray());
        }
        else
        {
            MendTypeName(type, schema);
        }
    }

    private void MendTypeName(DocumentNode name, DocumentNode schema)
    {
        if (name.Text is not { } text || TypeNames.Contains(text) || MeaningOf(text) is not var (type, format))
        {
            return;
        }

        report.Warn(name, $"\"{text}\" is no type. It is read as {type}.");
        name.Parent!.Replace(name.Key, JsonValue.Create(type));
        if (format is not null && schema["format"] is null)
        {
            schema.Replace("format", JsonValue.Create(format));
        }
    }

    private void MendProperties(DocumentNode schema)
    {
        DocumentNode map = schema["properties"]!;
        if (map.Json is null || (map.Json is JsonObject members && members.All(pair => pair.Value is JsonObject)))
        {
            return;
        }

        List<DocumentNode> properties = [];
        foreach (DocumentNode property in _slips.MembersOf(map).ToArray())
        {
            if (property is { Key: "required", Json: JsonArray } && schema["required"] is null)
            {
                report.Warn(property, "It is a list and no schema. It is read as the object's \"required\".");
                schema.Replace("required", property);
            }
            else if (property.IsExtension && property.Json is not (JsonObject or null) && !IsBoolean(property))
            {
                report.Warn(property, "It is no schema. It is read as an extension, and not as a property.");
            }
            else
            {
                properties.Add(AsSchema(property) is { } meant ? property.WithValue(meant) : property);
            }
        }

        schema.Replace("properties", map.WithMembers(properties));
    }

    private static bool IsBoolean(DocumentNode node) => node.IsTrue || node.IsFalse;

    /// <summary>The schema that a bare string means: <c>items: string</c>, or a reference with no <c>$ref</c>.</summary>
    private JsonObject? AsSchema(DocumentNode node)
    {
        if (node.Json?.GetValueKind() != JsonValueKind.String)
        {
            return null;
        }

        string text = node.Text!;
        string keyword = text.StartsWith("#/", StringComparison.Ordinal) ? "$ref" : "type";
        if (keyword == "type" && MeaningOf(text) is null)
        {
            return null;
        }

        report.Warn(node, $"A schema must be an object. The string is read as its \"{keyword}\".");
        return new JsonObject { [keyword] = text };
    }
}
