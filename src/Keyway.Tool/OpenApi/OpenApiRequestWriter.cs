using Keyway.Http;
using Keyway.Shapes;
using Keyway.Tool.Describing;
using Microsoft.OpenApi;

namespace Keyway.Tool.OpenApi;

/// <summary>
/// Writes the parameters and the request body of an operation. The action's <see cref="HttpBinding"/> says where each
/// part of the content travels, and the content's shape says what that part looks like.
/// </summary>
internal sealed class OpenApiRequestWriter(OpenApiSchemas schemas, OpenApiPathTemplates paths)
{
    /// <summary>Writes the values that travel in the route, the query, a header or a cookie.</summary>
    public List<IOpenApiParameter> WriteParameters(ActionDescription action)
    {
        IEnumerable<BoundValue> values = action.Http.Values.Where(value => value.Place != Place.Body);
        return [.. values.Select(value => WriteParameter(action, value))];
    }

    /// <summary>Writes the body, or gives null if the request has none.</summary>
    public OpenApiRequestBody? WriteBody(ActionDescription action)
    {
        if (FindBody(action) is not { } body)
        {
            return null;
        }

        BodyFormat format = action.Http.Body!;
        IEnumerable<FormFieldAttribute> formFields = action.Info.Attributes.OfType<FormFieldAttribute>();
        var mediaType = new OpenApiMediaType
        {
            Schema = schemas.Of(BodyShapes.InFormat(body.Shape, format)),
            Encoding = formFields.ToDictionary(field => field.Name!, WriteEncoding),
        };
        return new OpenApiRequestBody
        {
            Required = body.IsRequired,
            Content = new Dictionary<string, IOpenApiMediaType> { [format.MediaType] = mediaType },
        };
    }

    private OpenApiParameter WriteParameter(ActionDescription action, BoundValue value)
    {
        // A null is left out of a request, and so is an empty list. So no schema allows null, and no list is required.
        // The field's summary is taken off the schema, because it goes on the parameter.
        ObjectField field = FieldOf(action, value);
        IOpenApiSchema schema = schemas.Of(field with { Shape = BodyShapes.WithoutNull(field.Shape), Summary = null });
        var parameter = new OpenApiParameter
        {
            Name = paths.ParameterName(action.Http.Route, value),
            In = LocationOf(value.Place),
            Required = value.Place == Place.Route || (field.IsRequired && !value.IsList),
            Description = field.Summary,
        };

        if (value.Style == ValueStyle.Json)
        {
            var json = new OpenApiMediaType { Schema = schema };
            parameter.Content = new Dictionary<string, IOpenApiMediaType> { [BodyFormat.Json.MediaType] = json };
            return parameter;
        }

        parameter.Schema = schema;

        // OpenAPI 3.1 has this field only for a query.
        parameter.AllowReserved = value is { Place: Place.Query, Declared.AllowReserved: true };

        // A "style" says how a list or an object is spelled, such as 3|4. A plain value is spelled in OpenAPI's default
        // way, so it states none. OpenAPI defines the style deepObject only together with explode.
        if (!value.IsPlain)
        {
            parameter.Style = StyleOf(value.Style);
            parameter.Explode = value.Explode || value.Style == ValueStyle.DeepObject;
        }

        return parameter;
    }

    /// <summary>The part of the content that travels as the body, if any part does.</summary>
    private static ObjectField? FindBody(ActionDescription action)
    {
        HttpBinding binding = action.Http;
        if (binding.BodyProperty is { } ownBody)
        {
            return FieldOf(action, ownBody);
        }

        if (!binding.RestIsBody)
        {
            return null;
        }

        if (binding.Values.Length == 0)
        {
            return action.Shapes.ContentField();
        }

        // The body holds the fields that have no place of their own, such as the route or the query.
        ObjectField[] rest =
        [
            .. BodyShapes.FieldsOf(action.Shapes.Content).Where(field => !binding.IsBound(field.Name)),
        ];
        return new ObjectField("body", new Shape.Object(rest), IsRequired: true);
    }

    /// <summary>The part of the content that a value stands for: one field, or the whole content.</summary>
    private static ObjectField FieldOf(ActionDescription action, BoundValue value)
    {
        if (value.Property is null)
        {
            return action.Shapes.ContentField()!;
        }

        // The shape of a polymorphic content is a union, which has no fields to find.
        return BodyShapes.FindField(action.Shapes.Content, value.Field)
            ?? new ObjectField(value.Field, new Shape.Unknown(), value.Property.IsRequired);
    }

    private static OpenApiEncoding WriteEncoding(FormFieldAttribute field)
    {
        if (field.Style == ValueStyle.Json || field.MediaType is not null)
        {
            return new OpenApiEncoding { ContentType = field.MediaType ?? BodyFormat.Json.MediaType };
        }

        return new OpenApiEncoding
        {
            Style = StyleOf(field.Style),
            Explode = field.Explode,
            AllowReserved = field.AllowReserved ? true : null,
        };
    }

    // Apart from the route, which OpenAPI calls the path, our places and styles have the same names as OpenAPI's.
    private static ParameterLocation LocationOf(Place place) =>
        place == Place.Route ? ParameterLocation.Path : Enum.Parse<ParameterLocation>(place.ToString());

    private static ParameterStyle StyleOf(ValueStyle style) => Enum.Parse<ParameterStyle>(style.ToString());
}
