using System.Reflection;
using System.Text.Json.Serialization.Metadata;
using Keyway.Http;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Metadata;
using Microsoft.AspNetCore.Mvc;

namespace Keyway.AspNetCore;

/// <summary>The metadata from which ASP.NET Core's API explorer, and so its OpenAPI document, describes an action's endpoint.</summary>
internal static class EndpointDescription
{
    public static IEnumerable<object> Of(ActionInfo action, HttpBinding binding, JsonTypeInfo? content, MethodInfo handler)
    {
        // The explorer passes over an endpoint that has no method.
        yield return handler;
        yield return new EndpointSummaryAttribute(action.Name);
        yield return new TagsAttribute(action.Path ?? action.PathType.Name);
        foreach (BoundValue value in binding.Values)
        {
            Attribute source = value.Place switch
            {
                Place.Route => new FromRouteAttribute { Name = value.Name },
                Place.Query => new FromQueryAttribute { Name = value.Name },
                Place.Header => new FromHeaderAttribute { Name = value.Name },
                _ => new FromBodyAttribute(),
            };
            bool isRequired = value.Place == Place.Route || ((value.Property?.IsRequired ?? !action.AcceptsNull) && (!value.IsList || value.Place == Place.Body));
            yield return new Parameter(value.Name, value.Info.Type, source, isRequired, handler);
        }

        if (binding.RestIsBody && binding.Values.Length > 0 && content!.PolymorphismOptions is null)
        {
            // No type stands for the rest of a content. Fields are the explorer's one way to put a body together, whatever its media type.
            yield return new AcceptsMetadata(["application/json"]);
            foreach (JsonPropertyInfo field in content.Properties.Where(property => JsonMembers.RoundTrips(property) && !binding.IsBound(property.Name)))
            {
                yield return new Parameter(field.Name, field.PropertyType, new FromFormAttribute { Name = field.Name }, field.IsRequired, handler);
            }
        }
        else if (binding.RestIsBody)
        {
            yield return new Parameter("content", action.ContentType!, new FromBodyAttribute(), !action.AcceptsNull, handler);
        }

        yield return new ProducesResponseTypeMetadata(
            binding.Route.Status, action.ItemType ?? action.ResultType ?? typeof(void), action.ResultType is null ? [] : [action.ItemType is null ? "application/json" : "text/event-stream"]);
        foreach (int status in action.Failures.Select(failure => failure.Status).Concat(action.ContentType is null ? [] : [StatusCodes.Status400BadRequest]).Distinct())
        {
            yield return new ProducesResponseTypeMetadata(status, typeof(ProblemDetails), [Problem.MediaType]);
        }
    }

    /// <summary>A parameter that no method has. The explorer takes its source and name from its attribute.</summary>
    private sealed class Parameter(string name, Type type, Attribute source, bool isRequired, MethodInfo handler) : ParameterInfo, IParameterBindingMetadata
    {
        public override string Name => name;

        public override Type ParameterType => type;

        public override MemberInfo Member => handler;

        public override bool HasDefaultValue => false;

        public override object? DefaultValue => null;

        public override ParameterAttributes Attributes => isRequired ? ParameterAttributes.None : ParameterAttributes.Optional;

        // A field that has none would be merged into the body, and not be named in it.
        public bool HasTryParse => source is FromFormAttribute;

        public bool HasBindAsync => false;

        public ParameterInfo ParameterInfo => this;

        public override object[] GetCustomAttributes(bool inherit) => GetCustomAttributes(typeof(Attribute), inherit);

        // The array must be of the type asked for, which only a real parameter can make without generating code.
        public override object[] GetCustomAttributes(Type attributeType, bool inherit) =>
            attributeType.IsInstanceOfType(source) ? new[] { source } : handler.GetParameters()[0].GetCustomAttributes(attributeType, inherit);

        public override bool IsDefined(Type attributeType, bool inherit) => GetCustomAttributes(attributeType, inherit).Length > 0;

        public override IList<CustomAttributeData> GetCustomAttributesData() => [];
    }
}
