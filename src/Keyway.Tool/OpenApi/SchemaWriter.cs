using System.ComponentModel.DataAnnotations;
using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;
using Keyway.Tool.Describing;
using Microsoft.OpenApi;

namespace Keyway.Tool.OpenApi;

/// <summary>Spells shapes as JSON Schema.</summary>
internal sealed class SchemaWriter(SchemaDescription schema, OpenApiDocument document)
{
    public IOpenApiSchema Of(Shape shape) =>
        shape is Shape.Named named ? new OpenApiSchemaReference(named.Definition.Name, document) : Inline(shape);

    public OpenApiSchema Inline(Shape shape) =>
        shape switch
        {
            Shape.Scalar scalar => new()
            {
                Type = Enum.Parse<JsonSchemaType>(scalar.Type, ignoreCase: true),
                Format = scalar.Format,
            },
            Shape.Literal literal => Inline(new Shape.Union([literal])),
            Shape.Enum values => values.Info.IsNumbered
                ? WithMembers(Inline(values.Plain), values.Info)
                : Inline(values.Plain),
            Shape.Nullable { Value: Shape.Scalar or Shape.List or Shape.Map } nullable => OrNull(
                Inline(nullable.Value)
            ),
            Shape.Nullable nullable => new()
            {
                AnyOf = [Of(nullable.Value), new OpenApiSchema { Type = JsonSchemaType.Null }],
            },
            Shape.List list => new() { Type = JsonSchemaType.Array, Items = Of(list.Item) },
            Shape.Map { Keys: null } map => new()
            {
                Type = JsonSchemaType.Object,
                AdditionalProperties = Of(map.Value),
            },
            Shape.Map map => new()
            {
                Type = JsonSchemaType.Object,
                Properties = map.Keys.ToDictionary(key => key, _ => Of(map.Value)),
                AdditionalPropertiesAllowed = false,
            },
            Shape.Object fields => new()
            {
                Type = JsonSchemaType.Object,
                Properties = fields.Members.ToDictionary(member => member.Name, Of),
                Required = fields.Members.Where(member => member.IsRequired).Select(member => member.Name).ToHashSet(),
            },
            Shape.Union { Cases: [Shape.Literal first, ..] } union
                when union.Cases.All(option => option is Shape.Literal) => new()
            {
                Type =
                    first.Value.GetValueKind() == JsonValueKind.String ? JsonSchemaType.String : JsonSchemaType.Integer,
                Enum = [.. union.Cases.Cast<Shape.Literal>().Select(option => option.Value.DeepClone())],
            },
            Shape.Union union => new() { AnyOf = [.. union.Cases.Select(Of)] },
            Shape.Message message => new() { AnyOf = [.. message.Actions.Select(action => Of(Envelope(action)))] },
            _ => new(),
        };

    public IOpenApiSchema Of(Member member)
    {
        if (member.Shape is Shape.Named named)
        {
            return new OpenApiSchemaReference(named.Definition.Name, document) { Description = member.Summary };
        }

        OpenApiSchema written = Inline(member.Shape);
        written.Description = member.Summary;
        foreach (object attribute in member.Attributes ?? [])
        {
            Constrain(written, attribute);
        }

        return written;
    }

    private static void Constrain(OpenApiSchema schema, object attribute)
    {
        if (
            attribute is RangeAttribute
            {
                Minimum: int or double,
                MinimumIsExclusive: false,
                MaximumIsExclusive: false
            } range
        )
        {
            (schema.Minimum, schema.Maximum) = (Bound(range.Minimum), Bound(range.Maximum));
        }

        schema.Deprecated |= attribute is ObsoleteAttribute;
        (int? Least, int? Most) length = attribute switch
        {
            StringLengthAttribute text => (text.MinimumLength, text.MaximumLength),
            LengthAttribute both => (both.MinimumLength, both.MaximumLength),
            MinLengthAttribute least => (least.Length, null),
            MaxLengthAttribute { Length: >= 0 } most => (null, most.Length),
            _ => default,
        };
        if (schema.Items is not null)
        {
            (schema.MinItems, schema.MaxItems) = (length.Least ?? schema.MinItems, length.Most ?? schema.MaxItems);
        }
        else
        {
            (schema.MinLength, schema.MaxLength) = (length.Least ?? schema.MinLength, length.Most ?? schema.MaxLength);
        }

        static string? Bound(object value) =>
            value is double and not (> -1e28 and < 1e28) ? null : Convert.ToString(value, CultureInfo.InvariantCulture);
    }

    // JSON Schema has no names for values, so generators read them from an extension. Where other numbers pass too, "enum" cannot list the values.
    private static OpenApiSchema WithMembers(OpenApiSchema schema, EnumInfo values)
    {
        var members = values.Members.DistinctBy(member => member.Json.GetRawText()).ToArray();
        JsonNode[] numbers = [.. members.Select(member => JsonValue.Create(member.Json.GetDecimal()))];
        if (values.IsClosed)
        {
            schema.Enum = numbers;
        }
        else
        {
            schema.AddExtension("x-enum-values", new JsonNodeExtension(new JsonArray(numbers)));
            schema.AddExtension("x-enumFlags", new JsonNodeExtension(values.IsFlags));
        }

        schema.AddExtension(
            "x-enum-varnames",
            new JsonNodeExtension(new JsonArray([.. members.Select(member => JsonValue.Create(member.Name))]))
        );
        return schema;
    }

    private static OpenApiSchema OrNull(OpenApiSchema schema)
    {
        schema.Type |= JsonSchemaType.Null;
        return schema;
    }

    // A content that is itself a message would never end, so there the name alone is described.
    private Shape.Object Envelope(ActionInfo action) =>
        new([
            new("name", new Shape.Literal(action.Name), IsRequired: true),
            .. schema.Actions.First(described => described.Info == action).Content is { } content
                ? [new Member("content", HoldsMessage(content) ? new Shape.Unknown() : content, !action.AcceptsNull)]
                : Array.Empty<Member>(),
        ]);

    private static bool HoldsMessage(Shape shape) =>
        shape switch
        {
            Shape.Nullable nullable => HoldsMessage(nullable.Value),
            Shape.List list => HoldsMessage(list.Item),
            Shape.Map map => HoldsMessage(map.Value),
            _ => shape is Shape.Message,
        };
}
