using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Schema;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;

namespace Keyway.Shapes;

/// <summary>
/// Finds the shape of a value that a converter writes whole, such as a number, a date or an enum. The serializer's
/// metadata says nothing about such a value, but its <see cref="JsonSchemaExporter"/> knows the built-in converters. So
/// this class asks the exporter for a JSON Schema, and translates that. The answer is null for a user's own converter.
/// </summary>
internal static class ConverterShapes
{
    // The exporter gives these types no format, so they get the one that OpenAPI uses.
    private static readonly Dictionary<Type, string> Formats = new()
    {
        [typeof(int)] = "int32",
        [typeof(long)] = "int64",
        [typeof(ulong)] = "int64",
        [typeof(Int128)] = "int128",
        [typeof(UInt128)] = "int128",
        [typeof(float)] = "float",
        [typeof(double)] = "double",
        [typeof(decimal)] = "decimal",
        [typeof(byte[])] = "byte",
    };

    public static Shape? OfType(JsonTypeInfo info, WireDirection direction)
    {
        if (HoldsAnyJson(info.Type))
        {
            return new Shape.Unknown();
        }

        if (Converters.IsForTime(info))
        {
            return new Shape.Scalar(ScalarKind.String, "date-time");
        }

        JsonNumberHandling handling = info.NumberHandling ?? info.Options.NumberHandling;
        return Translate(info.GetJsonSchemaAsNode(), info.Type, AreNumbersQuoted(handling, direction));
    }

    /// <summary>Finds the shape of a property that has a converter or a number handling of its own.</summary>
    public static Shape? OfProperty(JsonPropertyInfo property, JsonTypeInfo owner, WireDirection direction)
    {
        JsonNumberHandling handling = property.NumberHandling ?? owner.NumberHandling ?? owner.Options.NumberHandling;
        return Translate(ExportProperty(property, owner), property.PropertyType, AreNumbersQuoted(handling, direction));
    }

    private static bool HoldsAnyJson(Type type) =>
        type == typeof(object)
        || type == typeof(JsonElement)
        || type == typeof(JsonDocument)
        || type.IsAssignableTo(typeof(JsonNode));

    // A quoted number is "7" in place of 7. If a caller may send either form, the incoming shape uses the form that the
    // serializer writes.
    private static bool AreNumbersQuoted(JsonNumberHandling handling, WireDirection direction)
    {
        bool writesQuoted = handling.HasFlag(JsonNumberHandling.WriteAsString);
        bool readsQuoted = handling.HasFlag(JsonNumberHandling.AllowReadingFromString);
        return direction == WireDirection.Outgoing ? writesQuoted : writesQuoted && readsQuoted;
    }

    // The exporter cannot export one property. So the type that owns the property is exported, and a callback keeps the
    // property's schema when the exporter reaches it.
    private static JsonNode? ExportProperty(JsonPropertyInfo property, JsonTypeInfo owner)
    {
        JsonNode? caught = null;
        owner.GetJsonSchemaAsNode(new JsonSchemaExporterOptions { TransformSchemaNode = Catch });
        return caught;

        JsonNode Catch(JsonSchemaExporterContext context, JsonNode schema)
        {
            if (context.PropertyInfo == property)
            {
                caught ??= schema;
            }

            return schema;
        }
    }

    /// <summary>
    /// Turns the exporter's schema into a shape that does not allow null. <see cref="ShapeReader"/> adds null later.
    /// </summary>
    private static Shape? Translate(JsonNode? exported, Type declared, bool areNumbersQuoted)
    {
        // For a converter that it does not know, the exporter gives the schema "true".
        if (exported is not JsonObject schema)
        {
            return null;
        }

        if (schema["enum"] is JsonArray values)
        {
            IEnumerable<Shape> literals = values
                .OfType<JsonNode>()
                .Select(value => new Shape.Literal(value.DeepClone()));
            return new Shape.Union([.. literals]);
        }

        // If the options allow NaN and the infinities, the exporter gives an "anyOf": a number, or one of the strings
        // "NaN", "Infinity" and "-Infinity".
        Type type = Nullable.GetUnderlyingType(declared) ?? declared;
        if (schema["anyOf"] is JsonArray options)
        {
            Shape?[] cases = [.. options.Select(option => Translate(option, type, areNumbersQuoted))];
            return cases.Contains(null) ? null : new Shape.Union(cases!);
        }

        return JsonTypesOf(schema) switch
        {
            ["array"] => TranslateArray(schema, type, areNumbersQuoted),
            [var only] => TranslateScalar(schema, only, type),

            // Two types, as in ["string", "integer"], mean a number that may also stand in quotes.
            ["string", _] when areNumbersQuoted => new Shape.Scalar(ScalarKind.String),
            ["string", var number] => TranslateScalar(schema, number, type),
            _ => null,
        };
    }

    /// <summary>The values of the keyword "type", which is one name or a list of names, without "null".</summary>
    private static string[] JsonTypesOf(JsonObject schema)
    {
        JsonNode? keyword = schema["type"];
        JsonNode?[] names = keyword is JsonArray list ? list.ToArray() : [keyword];
        return [.. names.Select(name => (string?)name).OfType<string>().Where(name => name != "null")];
    }

    private static Shape? TranslateArray(JsonObject schema, Type type, bool areNumbersQuoted)
    {
        // The item of a generic collection is taken to be its last type argument. The item type only picks a format
        // such as "int32", so a collection with no type argument can stand in for its own item.
        Type itemType = type.GetElementType() ?? type.GenericTypeArguments.LastOrDefault() ?? type;
        Shape? item = Translate(schema["items"], itemType, areNumbersQuoted);
        return item is null ? null : new Shape.List(item);
    }

    private static Shape? TranslateScalar(JsonObject schema, string jsonType, Type type)
    {
        ScalarKind? kind = jsonType switch
        {
            "string" => ScalarKind.String,
            "integer" => ScalarKind.Integer,
            "number" => ScalarKind.Number,
            "boolean" => ScalarKind.Boolean,
            _ => null,
        };
        if (kind is null)
        {
            return null;
        }

        bool isNumberedEnum = type.IsEnum && JsonTypesOf(schema) is ["integer"];

        // An enum that travels as a number gets the format of its underlying type, such as "int32".
        Type formatType = isNumberedEnum ? type.GetEnumUnderlyingType() : type;
        return new Shape.Scalar(kind.Value, (string?)schema["format"] ?? Formats.GetValueOrDefault(formatType));
    }
}
