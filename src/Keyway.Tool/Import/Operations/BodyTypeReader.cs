using Keyway.Http;
using Microsoft.OpenApi;

namespace Keyway.Tool.Import;

/// <summary>
/// Gives the C# type of a request's or a response's body. JSON and forms get the type of their schema. Any other body
/// is raw: a string or a file.
/// </summary>
internal sealed class BodyTypeReader(OpenApiOutline outline, TypeReader types, ImportReport report)
{
    private const string AnyType = MediaOffer.AnyType;

    /// <summary>The media type that an operation's main action uses. There must be at least one on offer.</summary>
    public static MediaOffer Preferred(MediaOffer[] offers, TransferMode mode) =>
        offers.MinBy(offer => Rank(BodyFormat.BareMediaType(offer.StatedType), mode))!;

    /// <summary>Gives the body in its preferred media type, or null if there is no body.</summary>
    public TypedBody? ReadPreferred(MediaOffer[] offers, DocumentNode place, TransferMode mode, NameHint hint)
    {
        if (!MediaOfferReader.PromiseBody(offers))
        {
            return null;
        }

        return Read(
            Preferred(offers, mode),
            place,
            mode,
            outline.IsSwagger ? hint : ReusableParts.HintFor(place, hint)
        );
    }

    /// <summary>Gives the body in one media type.</summary>
    /// <param name="offer">The media type.</param>
    /// <param name="place">The request body or the response in the document.</param>
    /// <param name="mode">Whether the body is sent or received.</param>
    /// <param name="hint">Names the body's type, unless its schema has a name.</param>
    public TypedBody Read(MediaOffer offer, DocumentNode place, TransferMode mode, NameHint hint)
    {
        if (offer.Source is not { } media)
        {
            return NonJsonBody(offer.MediaType, schemaIsText: false);
        }

        // A schema that is not in the document is one that Microsoft.OpenApi made of OpenAPI 2.0's form parameters.
        if (offer.Schema is null && media.Schema?.Properties is { Count: > 0 } formParameters)
        {
            return ReadSwaggerForm(formParameters, offer.MediaType, hint);
        }

        if (offer.ItemSchema is { } itemSchema && !IsAlsoReadAsItems(offer, mode))
        {
            report.Warn(
                itemSchema,
                "The items are not typed. Only a reply of events or of JSON Lines has typed items."
            );
        }

        TypedBody body = offer.Schema is null ? WithoutSchema(offer.MediaType, place) : ReadSchema(offer, mode, hint);
        return body with { Encodings = media.Encoding };
    }

    /// <summary>Whether the operation has a variant that streams this body, so that its schema is not lost.</summary>
    private static bool IsAlsoReadAsItems(MediaOffer offer, TransferMode mode) =>
        offer.IsSequence && mode == TransferMode.Response;

    /// <summary>The order of preference among media types. The lowest number is chosen.</summary>
    private static int Rank(string mediaType, TransferMode mode) =>
        mediaType switch
        {
            "application/json" => 0,
            _ when BodyFormat.IsJson(mediaType) => 1,
            BodyFormat.MultipartType when mode == TransferMode.Request => 2,
            BodyFormat.FormType when mode == TransferMode.Request => 3,
            AnyType => 4,
            _ => 5,
        };

    private TypedBody WithoutSchema(string mediaType, DocumentNode place)
    {
        return BodyFormat.IsJson(mediaType)
            ? JsonBody(types.FallBack(place, "its body has no schema"), mediaType)
            : NonJsonBody(mediaType, schemaIsText: false);
    }

    private TypedBody ReadSchema(MediaOffer offer, TransferMode mode, NameHint hint)
    {
        DocumentNode node = offer.Schema!;
        string mediaType = offer.MediaType;
        UnfoldedSchema schema = types.Unfolder.Unfold(node);
        bool isText = IsText(schema, mediaType);
        bool isJson = BodyFormat.IsJson(mediaType);
        if (IsFile(schema, mediaType))
        {
            // Raw bytes are not JSON, even if the document lists them under a JSON media type.
            return new TypedBody(new TypeUse(BuiltinType.FileData), isJson ? BodyFormat.BytesType : mediaType);
        }

        // A schema has structure if it is not plain text and has any keyword that shapes a type (a facet). Under a
        // range such as */*, such a schema is taken to mean JSON.
        bool hasStructure = !isText && schema.Facets.Length > 0;
        if (isJson || (hasStructure && (mediaType is AnyType or "application/*")))
        {
            return JsonBody(types.Read(schema, mode, hint), mediaType);
        }

        if (mode == TransferMode.Request && TryReadForm(schema, mediaType, hint) is { } form)
        {
            return form;
        }

        TypedBody raw = NonJsonBody(mediaType, isText);
        if (hasStructure && !IsAlsoReadAsItems(offer, mode))
        {
            string rawType = raw.Use.Type == BuiltinType.String ? "string" : "file";
            report.Warn(
                node,
                $"The body is a {rawType}, because only JSON and forms are typed, and it is {mediaType}."
            );
        }

        return raw;
    }

    /// <summary>
    /// Whether the schema describes plain text. Under the media type */*, a date, a UUID or an enum does not count as
    /// text, so that it is read as JSON and keeps its C# type.
    /// </summary>
    private static bool IsText(UnfoldedSchema schema, string mediaType)
    {
        if (schema.Kinds() is not [JsonKind.String])
        {
            return false;
        }

        if (mediaType != AnyType)
        {
            return true;
        }

        return schema.Format is not ("uuid" or "date" or "date-time") && schema.AllowedValues() is null;
    }

    private static bool IsFile(UnfoldedSchema schema, string mediaType)
    {
        bool isBytes = schema.IsBinary() || (schema.Format == "byte" && mediaType == AnyType);
        return isBytes && schema.Kinds() is [] or [JsonKind.String or JsonKind.File];
    }

    /// <summary>Gives null unless the media type is a form's and the schema has named fields to fill it with.</summary>
    private TypedBody? TryReadForm(UnfoldedSchema schema, string mediaType, NameHint hint)
    {
        if (mediaType is not (BodyFormat.FormType or BodyFormat.MultipartType))
        {
            return null;
        }

        TransferMode mode = mediaType == BodyFormat.FormType ? TransferMode.Text : TransferMode.Multipart;
        TypeUse form = types.Read(schema, mode, hint);
        return form.Type is RecordType or UnionType or MapType ? new TypedBody(form, mediaType) : null;
    }

    private static TypedBody JsonBody(TypeUse use, string mediaType)
    {
        // A media type of null stands for application/json, which Keyway assumes.
        bool isRange = mediaType.Contains('*', StringComparison.Ordinal);
        bool isPlainJson = isRange || mediaType == BodyFormat.Json.MediaType;
        return new TypedBody(use, isPlainJson ? null : mediaType);
    }

    private static TypedBody NonJsonBody(string mediaType, bool schemaIsText)
    {
        bool isString =
            mediaType.StartsWith("text/", StringComparison.Ordinal)
            || mediaType.EndsWith("xml", StringComparison.Ordinal)
            || (schemaIsText && mediaType == AnyType);
        return new TypedBody(new TypeUse(isString ? BuiltinType.String : BuiltinType.FileData), mediaType);
    }

    /// <summary>Makes a record of the form parameters of OpenAPI 2.0, each of which is its own schema.</summary>
    private TypedBody ReadSwaggerForm(IDictionary<string, IOpenApiSchema> standIns, string mediaType, NameHint hint)
    {
        // Microsoft.OpenApi has only a stand-in for each schema. The outline leads back to the real one.
        Dictionary<string, DocumentNode> parameters = standIns.ToDictionary(
            standIn => standIn.Key,
            standIn => outline.SchemaOf(standIn.Value)!
        );
        bool hasFile = parameters.Values.Any(parameter => parameter["type"]?.Text == "file");
        bool isMultipart = hasFile || mediaType == BodyFormat.MultipartType;

        var form = new RecordType(isMultipart ? TransferMode.Multipart : TransferMode.Text);
        form.AddHint(hint);
        foreach (var (name, parameter) in parameters)
        {
            bool isRequired = parameter["required"]?.IsTrue == true;
            form.Fields.Add(types.Objects.ReadField(name, types.Unfolder.Unfold(parameter), isRequired, form, hint));
        }

        string formType = isMultipart ? BodyFormat.MultipartType : BodyFormat.FormType;
        return new TypedBody(new TypeUse(form), formType) { Encodings = EncodingsOfLists(parameters) };
    }

    private Dictionary<string, OpenApiEncoding> EncodingsOfLists(Dictionary<string, DocumentNode> swaggerParameters)
    {
        Dictionary<string, OpenApiEncoding> encodings = [];
        foreach (var (name, parameter) in swaggerParameters)
        {
            if (parameter["type"]?.Text == "array")
            {
                DocumentStyle style = ParameterStyles.ReadSwagger(parameter, report);
                encodings[name] = new OpenApiEncoding { Style = style.Style, Explode = style.Explode };
            }
        }

        return encodings;
    }
}
