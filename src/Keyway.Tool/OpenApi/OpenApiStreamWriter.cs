using System.Net.ServerSentEvents;
using Keyway.Http;
using Keyway.Shapes;
using Microsoft.OpenApi;

namespace Keyway.Tool.OpenApi;

/// <summary>
/// Writes the response of a stream in a plain format. One event or line is described by <c>itemSchema</c> of OpenAPI
/// 3.2, which a document of version 3.1 spells <c>x-oai-itemSchema</c>.
/// </summary>
internal sealed class OpenApiStreamWriter(OpenApiSchemas schemas)
{
    /// <summary>Holds <see cref="HttpAttribute.StreamEnd"/>, for which OpenAPI has no field.</summary>
    public const string EndExtension = "x-keyway-stream-end";

    public OpenApiResponse Write(StreamFormat format, Shape item)
    {
        bool isLines = format.Kind == StreamKind.JsonLines;
        var body = new OpenApiMediaType { ItemSchema = isLines ? schemas.Of(item) : WriteEvents(format, item) };
        string description = isLines ? "JSON Lines, one line for each item." : "Server-sent events, one for each item.";
        if (format.End is { } end)
        {
            body.AddExtension(EndExtension, new JsonNodeExtension(end));
            description += $" `{end}` follows the last.";
        }

        return new OpenApiResponse
        {
            Description = description,
            Content = new Dictionary<string, IOpenApiMediaType> { [format.MediaType] = body },
        };
    }

    private OpenApiSchema WriteEvents(StreamFormat format, Shape item)
    {
        OpenApiSchema itemEvent = EventWith(WriteData(format, item));
        if (format.SseItem is not null)
        {
            itemEvent.Properties!["event"] = new OpenApiSchema { Type = JsonSchemaType.String };
            itemEvent.Properties["id"] = new OpenApiSchema { Type = JsonSchemaType.String };
            itemEvent.Properties["retry"] = new OpenApiSchema { Type = JsonSchemaType.Integer, Minimum = "0" };
        }

        if (format.End is not { } end)
        {
            return itemEvent;
        }

        OpenApiSchema endEvent = EventWith(new OpenApiSchema { Type = JsonSchemaType.String, Const = end });
        return new OpenApiSchema { AnyOf = [itemEvent, endEvent] };
    }

    private OpenApiSchema WriteData(StreamFormat format, Shape item)
    {
        var data = new OpenApiSchema { Type = JsonSchemaType.String };
        if (!format.HasTextData)
        {
            data.ContentMediaType = BodyFormat.Json.MediaType;
            data.ContentSchema = schemas.Of(format.SseItem is null ? item : DataOf(item));
        }

        return data;
    }

    private static Shape DataOf(Shape sseItem)
    {
        ObjectField? data = Array.Find(BodyShapes.FieldsOf(sseItem), field =>
            field.Name.Equals(nameof(SseItem<>.Data), StringComparison.OrdinalIgnoreCase)
        );
        return data?.Shape ?? new Shape.Unknown();
    }

    private static OpenApiSchema EventWith(OpenApiSchema data) =>
        new()
        {
            Type = JsonSchemaType.Object,
            Required = new HashSet<string> { "data" },
            Properties = new Dictionary<string, IOpenApiSchema> { ["data"] = data },
        };
}
