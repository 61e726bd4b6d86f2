using System.Reflection;
using System.Text.Json.Serialization.Metadata;
using Keyway.Http;
using Microsoft.AspNetCore.Http.Metadata;
using Microsoft.AspNetCore.Mvc;

namespace Keyway.AspNetCore;

/// <summary>
/// The half of an <see cref="EndpointDescription"/> that tells ASP.NET Core's API explorer what a request holds. The
/// explorer reads only a method's parameters, so each part of the content is shown as a made-up parameter.
/// </summary>
internal sealed class RequestMetadata(ActionInfo action, HttpBinding binding, MethodInfo endpointMethod)
{
    /// <summary>
    /// Whether the body is shown field by field. That is needed where some properties travel outside the body, such as
    /// an id in the route, because no C# type has just the remaining properties. A polymorphic content has no fixed
    /// fields, so it is shown whole.
    /// </summary>
    private bool ShowsBodyByFields =>
        binding.RestIsBody && binding.Values.Length > 0 && binding.Content is { PolymorphismOptions: null };

    public List<object> Describe()
    {
        // The explorer has no way to describe a cookie.
        IEnumerable<BoundValue> values = binding.Values.Where(value => value.Place != Place.Cookie);
        List<object> metadata = [.. values.Select(DescribeValue)];

        // Unless it is told a media type, the explorer assumes that a body shown whole is JSON, and that a body shown
        // field by field is a form.
        if (binding.Body is { } format && (ShowsBodyByFields || format != BodyFormat.Json))
        {
            metadata.Add(new AcceptsMetadata(AcceptedMediaTypes(format)));
        }

        if (ShowsBodyByFields)
        {
            metadata.AddRange(binding.Content!.Properties.Where(IsInBody).Select(DescribeBodyField));
        }
        else if (binding.RestIsBody)
        {
            metadata.Add(DescribeContentAsBody());
        }

        return metadata;
    }

    private SyntheticParameter DescribeValue(BoundValue value)
    {
        Attribute source = value.Place switch
        {
            Place.Route => new FromRouteAttribute { Name = value.Name },
            Place.Query => new FromQueryAttribute { Name = value.Name },
            Place.Header => new FromHeaderAttribute { Name = value.Name },
            _ => new FromBodyAttribute(),
        };
        BodyFormat? format = value.Place == Place.Body ? binding.Body : null;
        Type type = EndpointDescription.BodyTypeToShow(value.Info.Type, format);
        return new SyntheticParameter(value.Name, type, source, IsRequired(value), endpointMethod);
    }

    private bool IsRequired(BoundValue value)
    {
        if (value.Place == Place.Route)
        {
            return true;
        }

        // A list that is absent from the query or the headers is read as an empty list.
        if (value.IsList && value.Place != Place.Body)
        {
            return false;
        }

        // A value with no property is the whole content.
        return value.Property is { } property ? property.IsRequired : !action.IsContentOptional;
    }

    /// <summary>
    /// Lists every media type that the endpoint takes, because routing refuses all others. A file or a text may come as
    /// any media type.
    /// </summary>
    private static string[] AcceptedMediaTypes(BodyFormat format) =>
        format.Kind switch
        {
            BodyKind.File or BodyKind.StreamedFile or BodyKind.Text => [format.MediaType, "*/*"],
            BodyKind.Json when format != BodyFormat.Json => [format.MediaType, BodyFormat.Json.MediaType],
            _ => [format.MediaType],
        };

    /// <summary>
    /// Whether the serializer both writes and reads the property, and the property has no other place, such as the
    /// route.
    /// </summary>
    private bool IsInBody(JsonPropertyInfo property) =>
        JsonMembers.RoundTrips(property) && !binding.IsBound(property.Name);

    private SyntheticParameter DescribeBodyField(JsonPropertyInfo field)
    {
        // Form fields are the explorer's only way to put a body together, whatever the body's media type is.
        var source = new FromFormAttribute { Name = field.Name };
        return new SyntheticParameter(field.Name, field.PropertyType, source, field.IsRequired, endpointMethod);
    }

    private SyntheticParameter DescribeContentAsBody()
    {
        Type type = EndpointDescription.BodyTypeToShow(action.ContentType!, binding.Body);
        bool isRequired = !action.IsContentOptional;
        return new SyntheticParameter("content", type, new FromBodyAttribute(), isRequired, endpointMethod);
    }
}
