using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Schema;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;

namespace Keyway.Tool.Describing;

/// <summary>The shapes of values that a converter writes whole. The serializer's own exporter knows its converters; null means that it does not.</summary>
internal static class Leaves
{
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

    public static Shape? Of(JsonTypeInfo info, Way way) =>
        info.Type == typeof(object)
        || info.Type == typeof(JsonElement)
        || info.Type == typeof(JsonDocument)
        || info.Type.IsAssignableTo(typeof(JsonNode))
            ? new Shape.Unknown()
            : Read(info.GetJsonSchemaAsNode(), info.Type, info.NumberHandling ?? info.Options.NumberHandling, way);

    /// <summary>A converter or a number handling on a property shows only in the schema of its owner.</summary>
    public static Shape? Of(JsonPropertyInfo property, JsonTypeInfo owner, Way way)
    {
        JsonNode? own = null;
        owner.GetJsonSchemaAsNode(
            new()
            {
                TransformSchemaNode = (context, node) =>
                    context.PropertyInfo == property && own is null ? own = node : node,
            }
        );
        return Read(
            own,
            property.PropertyType,
            property.NumberHandling ?? owner.NumberHandling ?? owner.Options.NumberHandling,
            way
        );
    }

    /// <summary>The keys of a dictionary, if they are an enum's names.</summary>
    public static string[]? KeysOf(JsonTypeInfo? key) =>
        key is { Type.IsEnum: true } && !key.Type.IsDefined(typeof(FlagsAttribute), inherit: false)
            ? [.. Enum.GetValues(key.Type).Cast<object>().Select(value => AsKey(key, value)).Distinct()]
            : null;

    private static string AsKey(JsonTypeInfo key, object value)
    {
        using var json = new MemoryStream();
        using (var writer = new Utf8JsonWriter(json))
        {
            writer.WriteStartObject();
            key.Converter.GetType()
                .GetMethod(nameof(JsonConverter<>.WriteAsPropertyName))!
                .Invoke(key.Converter, [writer, value, key.Options]);
            writer.WriteNullValue();
            writer.WriteEndObject();
        }

        return JsonNode.Parse(json.ToArray())!.AsObject().Single().Key;
    }

    private static Shape? Read(JsonNode? node, Type declared, JsonNumberHandling numbers, Way way)
    {
        Type type = Nullable.GetUnderlyingType(declared) ?? declared;
        if (node is not JsonObject schema)
        {
            return null;
        }

        if (schema["enum"] is JsonArray values)
        {
            return new Shape.Union([
                .. values.OfType<JsonNode>().Select(value => new Shape.Literal(value.DeepClone())),
            ]);
        }

        // NaN and the infinities, where they are allowed, are strings beside the number.
        if (schema["anyOf"] is JsonArray cases)
        {
            return
                cases.Select(option => Read(option, type, numbers, way)).ToArray() is var shapes
                && !shapes.Contains(null)
                ? new Shape.Union(shapes!)
                : null;
        }

        string[] kinds =
        [
            .. (schema["type"] as JsonArray ?? [schema["type"]?.DeepClone()])
                .Select(kind => (string?)kind)
                .OfType<string>()
                .Where(kind => kind != "null"),
        ];
        string? format = (string?)schema["format"]
            ?? Formats.GetValueOrDefault(type.IsEnum && kinds is ["integer"] ? type.GetEnumUnderlyingType() : type);
        return kinds switch
        {
            ["array"] => Read(
                schema["items"],
                type.GetElementType() ?? type.GenericTypeArguments.LastOrDefault() ?? type,
                numbers,
                way
            )
                is { } item
                ? new Shape.List(item)
                : null,
            [not "object" and var kind] => new Shape.Scalar(kind, format),
            ["string", _]
                when numbers.HasFlag(JsonNumberHandling.WriteAsString)
                    && (way == Way.Out || numbers.HasFlag(JsonNumberHandling.AllowReadingFromString)) =>
                new Shape.Scalar("string"),
            ["string", var number] => new Shape.Scalar(number, format),
            _ => null,
        };
    }
}
