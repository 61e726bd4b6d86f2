using System.Text.Json;
using System.Text.Json.Nodes;

namespace Keyway.Shapes;

/// <summary>
/// Writes shapes as JSON Schema 2020-12. A named shape becomes a <c>$ref</c>, which gets its target in one of two
/// ways:
/// <list type="bullet">
/// <item><see cref="WriteDocument(Shape)"/> adds the definitions under <c>$defs</c>, so the schema stands alone.</item>
/// <item>
/// <see cref="Write(Shape)"/> adds nothing. The caller puts each <see cref="Write(ShapeDefinition)"/> into a larger
/// document, at the place that it has named as <paramref name="referencePrefix"/>.
/// </item>
/// </list>
/// </summary>
/// <param name="shapes">
/// The shapes of the Keyway schema. To write a <see cref="Shape.Message"/>, the content of each action is found here.
/// </param>
/// <param name="referencePrefix">What stands before a definition's name in a <c>$ref</c>.</param>
internal sealed class JsonSchemaWriter(SchemaShapes shapes, string referencePrefix = JsonSchemaWriter.DefsPrefix)
{
    private const string DefsPrefix = "#/$defs/";
    private const string Dialect = "https://json-schema.org/draft/2020-12/schema";

    // Each definition that this writer has written a $ref to, in the order of first use.
    private readonly OrderedDictionary<string, ShapeDefinition> _referenced = [];

    /// <summary>Writes a schema that stands alone. It has just the definitions that the shape needs.</summary>
    public JsonObject WriteDocument(Shape shape) => WriteDocument(writer => writer.Write(shape));

    /// <summary>Writes a schema that stands alone for a field's value, with the constraints of the field.</summary>
    public JsonObject WriteDocument(ObjectField field) => WriteDocument(writer => writer.Write(field));

    public JsonObject Write(Shape shape) =>
        shape switch
        {
            Shape.Scalar scalar => WriteScalar(scalar),
            Shape.Literal literal => WriteLiterals([literal]),
            Shape.Enum enumShape => WriteEnum(enumShape),
            Shape.Nullable nullable => WriteNullable(nullable.Value),
            Shape.List list => new JsonObject { ["type"] = "array", ["items"] = Write(list.Item) },
            Shape.Map map => WriteMap(map),
            Shape.Object objectShape => WriteObject(objectShape.Fields),
            Shape.Union union => WriteUnion(union.Cases),
            Shape.Reference reference => WriteReference(reference.Definition),
            Shape.Message message => WriteUnion([.. message.Actions.Select(MessageOf)]),

            // The empty schema allows any value.
            _ => [],
        };

    /// <summary>
    /// Writes the schema of a field's value, with the field's summary and constraints. A field that is only a
    /// <c>$ref</c> gets no constraints.
    /// </summary>
    public JsonObject Write(ObjectField field)
    {
        JsonObject schema = Describe(Write(field.Shape), field.Summary);
        if (field.Shape is not Shape.Reference)
        {
            JsonSchemaConstraints.Add(schema, field);
        }

        return schema;
    }

    /// <summary>Writes the schema that each <c>$ref</c> to this definition stands for.</summary>
    public JsonObject Write(ShapeDefinition definition) => Describe(Write(definition.Body), definition.Summary);

    private JsonObject WriteDocument(Func<JsonSchemaWriter, JsonObject> writeRoot)
    {
        // A new writer starts with no references, and so collects only those of this document.
        var writer = new JsonSchemaWriter(shapes, DefsPrefix);
        JsonObject document = writeRoot(writer);
        document.Insert(0, "$schema", Dialect);

        // The references grow during the loop, because a definition may refer to further ones.
        JsonObject definitions = [];
        for (int i = 0; i < writer._referenced.Count; i++)
        {
            ShapeDefinition definition = writer._referenced.GetAt(i).Value;
            definitions[definition.Name] = writer.Write(definition);
        }

        if (definitions.Count > 0)
        {
            document["$defs"] = definitions;
        }

        return document;
    }

    private JsonObject WriteReference(ShapeDefinition definition)
    {
        _referenced.TryAdd(definition.Name, definition);
        return new JsonObject { ["$ref"] = referencePrefix + definition.Name };
    }

    private static JsonObject WriteScalar(Shape.Scalar scalar)
    {
        var schema = new JsonObject { ["type"] = scalar.Kind.ToString().ToLowerInvariant() };
        if (scalar.Format is not null)
        {
            schema["format"] = scalar.Format;
        }

        return schema;
    }

    private static JsonObject WriteLiterals(Shape.Literal[] literals)
    {
        // A literal is a string or a whole number. The first one decides the type for the whole list.
        bool areStrings = literals[0].Value.GetValueKind() == JsonValueKind.String;
        return new JsonObject
        {
            ["type"] = areStrings ? "string" : "integer",
            ["enum"] = ArrayOf(literals.Select(literal => literal.Value.DeepClone())),
        };
    }

    private JsonObject WriteEnum(Shape.Enum enumShape)
    {
        JsonObject schema = Write(enumShape.Serialized);
        EnumInfo info = enumShape.Info;
        if (!info.IsNumbered)
        {
            return schema;
        }

        // Two members of an enum may have the same number. The number is listed once, with the first of its names.
        var members = info.Members.DistinctBy(member => member.Json.GetRawText()).ToArray();
        JsonArray numbers = ArrayOf(members.Select(member => JsonValue.Create(member.Json.GetDecimal())));
        if (info.AllowsOnlyMembers)
        {
            schema["enum"] = numbers;
        }
        else
        {
            // Other numbers pass too, so "enum" cannot list the values.
            schema["x-enum-values"] = numbers;
            schema["x-enumFlags"] = info.IsFlags;
        }

        // JSON Schema has no names for values, so code generators read them from this extension.
        schema["x-enum-varnames"] = ArrayOf(members.Select(member => JsonValue.Create(member.Name)));
        return schema;
    }

    private JsonObject WriteNullable(Shape value)
    {
        JsonObject schema = Write(value);

        // A simple schema gets a second type, as in "type": ["string", "null"]. That would not let null pass a "$ref",
        // an "enum" or an "anyOf", so every other schema is wrapped in an "anyOf" with null.
        if (value is Shape.Scalar or Shape.List or Shape.Map)
        {
            schema["type"] = new JsonArray((string?)schema["type"], "null");
            return schema;
        }

        return new JsonObject { ["anyOf"] = new JsonArray(schema, new JsonObject { ["type"] = "null" }) };
    }

    private JsonObject WriteMap(Shape.Map map)
    {
        if (map.Keys is null)
        {
            return new JsonObject { ["type"] = "object", ["additionalProperties"] = Write(map.Value) };
        }

        JsonObject schema = WriteObject([
            .. map.Keys.Select(key => new ObjectField(key, map.Value, IsRequired: false)),
        ]);
        schema["additionalProperties"] = false;
        return schema;
    }

    private JsonObject WriteObject(ObjectField[] fields)
    {
        JsonObject properties = [];
        foreach (ObjectField field in fields)
        {
            properties.Add(field.Name, Write(field));
        }

        var schema = new JsonObject { ["type"] = "object", ["properties"] = properties };
        ObjectField[] required = Array.FindAll(fields, field => field.IsRequired);
        if (required.Length > 0)
        {
            schema["required"] = ArrayOf(required.Select(field => JsonValue.Create(field.Name)));
        }

        return schema;
    }

    private JsonObject WriteUnion(Shape[] cases)
    {
        // JSON Schema forbids an empty "anyOf".
        if (cases.Length == 0)
        {
            return [];
        }

        if (cases.All(option => option is Shape.Literal))
        {
            return WriteLiterals([.. cases.Cast<Shape.Literal>()]);
        }

        return new JsonObject { ["anyOf"] = ArrayOf(cases.Select(Write)) };
    }

    /// <summary>The shape of a message for this action: <c>{ "name": "orders.get", "content": 7 }</c>.</summary>
    private Shape MessageOf(ActionInfo action)
    {
        var name = new ObjectField("name", new Shape.Literal(action.Name), IsRequired: true);
        if (shapes[action].Content is not { } content)
        {
            return new Shape.Object([name]);
        }

        // A message is always written in place, never as a $ref. If its content held a message too, the writing could
        // go on for ever, so such a content is written as "any value".
        Shape written = HoldsMessageDirectly(content) ? new Shape.Unknown() : content;
        return new Shape.Object([name, new ObjectField("content", written, IsRequired: !action.IsContentOptional)]);
    }

    /// <summary>Whether a message is reached without passing a <see cref="Shape.Reference"/>.</summary>
    private static bool HoldsMessageDirectly(Shape shape) =>
        shape switch
        {
            Shape.Nullable nullable => HoldsMessageDirectly(nullable.Value),
            Shape.List list => HoldsMessageDirectly(list.Item),
            Shape.Map map => HoldsMessageDirectly(map.Value),
            _ => shape is Shape.Message,
        };

    private static JsonObject Describe(JsonObject schema, string? summary)
    {
        if (summary is not null)
        {
            schema["description"] = summary;
        }

        return schema;
    }

    private static JsonArray ArrayOf(IEnumerable<JsonNode?> items) => new(items.ToArray());
}
