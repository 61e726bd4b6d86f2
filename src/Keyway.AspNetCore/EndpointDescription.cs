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
    public static IEnumerable<object> Of(ActionInfo action, HttpBinding binding, MethodInfo handler)
    {
        // The explorer passes over an endpoint that has no method.
        yield return handler;
        yield return new EndpointSummaryAttribute(action.Name);
        yield return new TagsAttribute(action.Path ?? action.PathType.Name);

        // The explorer has no source for a cookie.
        foreach (BoundValue value in binding.Values.Where(value => value.Place != Place.Cookie))
        {
            Attribute source = value.Place switch
            {
                Place.Route => new FromRouteAttribute { Name = value.Name },
                Place.Query => new FromQueryAttribute { Name = value.Name },
                Place.Header => new FromHeaderAttribute { Name = value.Name },
                _ => new FromBodyAttribute(),
            };
            bool isRequired =
                value.Place == Place.Route
                || (
                    (value.Property?.IsRequired ?? !action.AcceptsNull) && (!value.IsList || value.Place == Place.Body)
                );
            yield return new Parameter(
                value.Name,
                Shown(value.Info.Type, value.Place == Place.Body ? binding.Body : null),
                source,
                isRequired,
                handler
            );
        }

        bool isByFields = binding is { RestIsBody: true, Values: not [], Content.PolymorphismOptions: null };
        if (binding.Body is { } body && (isByFields || body != BodyFormat.Json))
        {
            // Routing enforces this too, and a file or a text may be of any type.
            yield return new AcceptsMetadata(
                body.Kind is BodyKind.File or BodyKind.Text ? [body.MediaType, "*/*"]
                : body.Kind == BodyKind.Json ? [.. new[] { body.MediaType, BodyFormat.Json.MediaType }.Distinct()]
                : [body.MediaType]
            );
        }

        if (isByFields)
        {
            // No type stands for the rest of a content. Fields are the explorer's one way to put a body together, whatever its media type.
            foreach (
                JsonPropertyInfo field in binding.Content!.Properties.Where(property =>
                    JsonMembers.RoundTrips(property) && !binding.IsBound(property.Name)
                )
            )
            {
                yield return new Parameter(
                    field.Name,
                    field.PropertyType,
                    new FromFormAttribute { Name = field.Name },
                    field.IsRequired,
                    handler
                );
            }
        }
        else if (binding.RestIsBody)
        {
            yield return new Parameter(
                "content",
                Shown(action.ContentType!, binding.Body),
                new FromBodyAttribute(),
                !action.AcceptsNull,
                handler
            );
        }

        foreach (Success success in binding.Successes)
        {
            yield return new ProducesResponseTypeMetadata(
                success.Status,
                Shown(success.Type ?? typeof(void), success.Body),
                success.Body is null ? [] : [action.ItemType is null ? success.Body.ConcreteType : "text/event-stream"]
            );
        }

        foreach (
            var status in action
                .Failures.Concat(
                    action.ContentType is null ? [] : [new("") { Status = StatusCodes.Status400BadRequest }]
                )
                .GroupBy(failure => failure.Status)
        )
        {
            yield return status.First() is { Response: not null } plain
                ? new ProducesResponseTypeMetadata(
                    status.Key,
                    plain.DetailsType ?? typeof(void),
                    plain.DetailsType is null ? [] : [BodyFormat.Json.MediaType]
                )
                : new ProducesResponseTypeMetadata(status.Key, typeof(ProblemDetails), [Problem.MediaType]);
        }
    }

    private static Type Shown(Type type, BodyFormat? format) => format?.Kind == BodyKind.File ? typeof(Stream) : type;

    /// <summary>A parameter that no method has. The explorer takes its source and name from its attribute.</summary>
    private sealed class Parameter(string name, Type type, Attribute source, bool isRequired, MethodInfo handler)
        : ParameterInfo,
            IParameterBindingMetadata
    {
        public override string Name => name;

        public override Type ParameterType => type;

        public override MemberInfo Member => handler;

        public override bool HasDefaultValue => false;

        public override object? DefaultValue => null;

        public override ParameterAttributes Attributes =>
            isRequired ? ParameterAttributes.None : ParameterAttributes.Optional;

        // A field that has none would be merged into the body, and not be named in it.
        public bool HasTryParse => source is FromFormAttribute;

        public bool HasBindAsync => false;

        public ParameterInfo ParameterInfo => this;

        public override object[] GetCustomAttributes(bool inherit) => GetCustomAttributes(typeof(Attribute), inherit);

        // The array must be of the type asked for, which only a real parameter can make without generating code.
        public override object[] GetCustomAttributes(Type attributeType, bool inherit) =>
            attributeType.IsInstanceOfType(source)
                ? new[] { source }
                : handler.GetParameters()[0].GetCustomAttributes(attributeType, inherit);

        public override bool IsDefined(Type attributeType, bool inherit) =>
            GetCustomAttributes(attributeType, inherit).Length > 0;

        public override IList<CustomAttributeData> GetCustomAttributesData() => [];
    }
}
