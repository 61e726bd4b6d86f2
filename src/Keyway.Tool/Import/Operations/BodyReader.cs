using System.Net.Http.Headers;
using Keyway.Http;
using Microsoft.OpenApi;

namespace Keyway.Tool.Import;

/// <summary>The type of a body, and its media type unless that is plain JSON.</summary>
internal sealed record Body(Use Use, string? MediaType, IOpenApiMediaType Source);

/// <summary>Picks one of the media types of a request or a response, and gives its type.</summary>
internal sealed class BodyReader(Outline outline, TypeReader types, Report report)
{
    public Body? Read(IDictionary<string, IOpenApiMediaType>? content, Node place, Travel travel, Hint hint)
    {
        // In OpenAPI 2.0 every response has the operation's media types, with or without a body.
        if (
            content is null or { Count: 0 }
            || (outline.IsSwagger && travel == Travel.Response && place["schema"] is null)
        )
        {
            return null;
        }

        var (declared, media) = content.MinBy(pair => Rank(BodyFormat.Bare(pair.Key), travel));
        string type =
            BodyFormat.Bare(declared) is var bare && MediaTypeHeaderValue.TryParse(bare, out _) ? bare : "*/*";
        hint = place.Name is { } shared && !outline.IsSwagger ? new(place.Place, Words.Pascal(shared)) : hint;
        if (outline.SchemaOf(media.Schema) is not { } schema)
        {
            return media.Schema?.Properties is { Count: > 0 } ? Swagger(media, type, hint)
                : BodyFormat.IsJson(type) ? new(types.Fallback(place, "its body has no schema"), Unusual(type), media)
                : Raw(type, media, isText: false);
        }

        Flat flat = types.Flattener.Of(schema);
        string? format = flat.Keyword("format")?.Text;
        bool isText =
            flat.Types() is ["string"]
            && !(type == "*/*" && ((format is "uuid" or "date" or "date-time") || flat.Values() is not null));
        if (
            (TypeReader.IsBinary(flat) || (format == "byte" && type == "*/*"))
            && (flat.Types() is ["string" or "file"] or [])
        )
        {
            return new(new(Builtin.File), BodyFormat.IsJson(type) ? BodyFormat.BytesType : type, media);
        }

        if (BodyFormat.IsJson(type) || ((type is "*/*" or "application/*") && !isText && flat.Facets.Length > 0))
        {
            return new(types.Read(flat, travel, hint), BodyFormat.IsJson(type) ? Unusual(type) : null, media);
        }

        if (
            travel == Travel.Request
            && (type is BodyFormat.FormType or BodyFormat.MultipartType)
            && types.Read(flat, type == BodyFormat.FormType ? Travel.Text : Travel.Multipart, hint)
                is { Kind: RecordType or UnionType or Container { IsMap: true } } form
        )
        {
            return new(form, type, media);
        }

        Body raw = Raw(type, media, isText);
        if (!isText && flat.Facets.Length > 0)
        {
            report.Warn(
                schema,
                $"The body is {(raw.Use.Kind == Builtin.File ? "a FileData" : "a string")}, because only JSON and forms are typed, and it is {type}."
            );
        }

        return raw;
    }

    private static int Rank(string type, Travel travel) =>
        type switch
        {
            "application/json" => 0,
            _ when BodyFormat.IsJson(type) => 1,
            BodyFormat.MultipartType when travel == Travel.Request => 2,
            BodyFormat.FormType when travel == Travel.Request => 3,
            "*/*" => 4,
            _ => 5,
        };

    private static string? Unusual(string json) =>
        json == BodyFormat.Json.MediaType || json.Contains('*', StringComparison.Ordinal) ? null : json;

    private static Body Raw(string type, IOpenApiMediaType media, bool isText) =>
        new(
            new(
                type.StartsWith("text/", StringComparison.Ordinal)
                || type.EndsWith("xml", StringComparison.Ordinal)
                || (isText && type == "*/*")
                    ? Builtin.String
                    : Builtin.File
            ),
            type,
            media
        );

    /// <summary>The form parameters of OpenAPI 2.0.</summary>
    private Body Swagger(IOpenApiMediaType media, string type, Hint hint)
    {
        (string Name, Node Node)[] fields =
        [
            .. media.Schema!.Properties!.Select(field => (field.Key, outline.SchemaOf(field.Value)!)),
        ];
        bool isMultipart = type == BodyFormat.MultipartType || fields.Any(field => field.Node["type"]?.Text == "file");
        var form = new RecordType { Travel = isMultipart ? Travel.Multipart : Travel.Text, Hints = { hint } };
        form.Fields.AddRange(
            fields.Select(field =>
                types.Field(
                    field.Name,
                    types.Flattener.Of(field.Node),
                    field.Node["required"]?.IsTrue == true,
                    form,
                    hint.Key
                )
            )
        );
        var encoding = fields
            .Where(field => field.Node["type"]?.Text == "array")
            .ToDictionary(
                field => field.Name,
                field =>
                    Styles.OfSwagger(field.Node, report) is var (style, explode)
                        ? new OpenApiEncoding { Style = style, Explode = explode }
                        : null!
            );
        return new(
            new(form),
            isMultipart ? BodyFormat.MultipartType : BodyFormat.FormType,
            new OpenApiMediaType { Encoding = encoding }
        );
    }
}
