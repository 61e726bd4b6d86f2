using System.Text.Json.Serialization.Metadata;
using Keyway.Shared;

namespace Keyway.Http;

/// <summary>Where each part of an action's content goes in a request. Server and client share it, so they cannot drift apart.</summary>
internal sealed class HttpBinding
{
    private readonly FormFieldAttribute[] _fields;

    public HttpBinding(ActionInfo action, JsonTypeInfo? content, JsonContract contract)
    {
        HttpRoute route = Route = new(action);
        (_fields, Content) = ([.. action.Attributes.OfType<FormFieldAttribute>()], content);
        if (
            content is null
            || (
                route.Declared is null
                && !content
                    .Properties.SelectMany(JsonMembers.Attributes)
                    .Any(attribute => attribute is HttpValueAttribute or InBodyAttribute)
            )
        )
        {
            RestIsBody = content is not null;
        }
        else if (content.Kind != JsonTypeInfoKind.Object)
        {
            string? parameter = route.Parameters.FirstOrDefault();
            RestIsBody = parameter is null && route.VerbHasBody;
            Values = RestIsBody
                ? []
                :
                [
                    new(
                        parameter is null ? Place.Query : Place.Route,
                        parameter ?? action.ContentParameter!.Name!,
                        null,
                        content
                    ),
                ];
        }
        else
        {
            JsonPropertyInfo[] properties = [.. content.Properties.Where(JsonMembers.RoundTrips)];
            bool hasOwnBody = properties.Any(property =>
                JsonMembers.Attributes(property).OfType<InBodyAttribute>().Any()
            );
            Values =
            [
                .. properties
                    .Select(property => Bind(property, restInQuery: hasOwnBody || !route.VerbHasBody))
                    .OfType<BoundValue>(),
            ];
            bool mayHaveMore =
                content.PolymorphismOptions is not null || content.Properties.Any(property => property.IsExtensionData);
            RestIsBody =
                route.VerbHasBody
                && !hasOwnBody
                && (Values.Length == 0 || Values.Length < properties.Length || mayHaveMore);
        }

        if (
            route.Parameters.FirstOrDefault(name =>
                !Values.Any(value => value.Place == Place.Route && value.Name == name)
            ) is
            { } unbound
        )
        {
            throw new InvalidOperationException(
                $"The route of {action} has {{{unbound}}}, but its content serializes no such property."
            );
        }

        BodyInfo = RestIsBody ? content : OwnBody?.Info;
        Body = BodyInfo is null
            ? null
            : BodyFormat.Of(action, route.Declared?.Consumes, BodyInfo.Type, mayBeForm: true);
        Successes = Success.Of(
            action,
            route,
            route.Declared is null || action.ItemType is not null ? null : contract.Find(action.ResultType)
        );
    }

    public HttpRoute Route { get; }

    public BoundValue[] Values { get; } = [];

    /// <summary>Whether the body is the content, less the <see cref="Values"/>.</summary>
    public bool RestIsBody { get; }

    /// <summary>The value that is the whole body, if one is.</summary>
    public BoundValue? OwnBody => Array.Find(Values, value => value.Place == Place.Body);

    public JsonTypeInfo? Content { get; }

    /// <summary>The type that the body is, or is the rest of.</summary>
    public JsonTypeInfo? BodyInfo { get; }

    /// <summary>Null if the request has no body.</summary>
    public BodyFormat? Body { get; }

    public Success[] Successes { get; }

    /// <summary>Whether the request's body is the content's JSON as it stands.</summary>
    public bool IsAllJson => this is { Values: [], Body: null or { Kind: BodyKind.Json } };

    /// <summary>Whether it is all JSON and plain text: no style, cookie, form, file or choice of status.</summary>
    public bool IsPlain =>
        (Body ?? BodyFormat.Json) == BodyFormat.Json
        && Successes[0].IsPlain
        && !Route.EndsWithSlash
        && Array.TrueForAll(Values, value => value.IsPlain);

    /// <summary>A field of a form. It is spelled as a value in a query is, and one that the type does not declare is text.</summary>
    public BoundValue FormField(string name) =>
        new(
            Place.Body,
            name,
            null,
            TextTypes.Member(BodyInfo, name) ?? Text,
            Array.Find(_fields, field => field.Name == name)
        );

    private JsonTypeInfo Text =>
        field ??= JsonMetadataServices.CreateValueInfo<string>(BodyInfo!.Options, JsonMetadataServices.StringConverter);

    /// <summary>Whether a field of the content travels by itself. In any case, because the serializer may read it so.</summary>
    public bool IsBound(string field) =>
        Array.Exists(Values, value => value.Field.Equals(field, StringComparison.OrdinalIgnoreCase));

    private BoundValue? Bind(JsonPropertyInfo property, bool restInQuery)
    {
        object[] attributes = JsonMembers.Attributes(property);
        string? parameter = Route.Parameters.FirstOrDefault(name =>
            RouteRules.NamesMatch(name, JsonMembers.NameOf(property))
        );
        HttpValueAttribute? declared = attributes.OfType<HttpValueAttribute>().FirstOrDefault();
        Place? found = declared switch
        {
            _ when parameter is not null => Place.Route,
            InHeaderAttribute => Place.Header,
            InCookieAttribute => Place.Cookie,
            _ when attributes.OfType<InBodyAttribute>().Any() => Place.Body,
            _ => declared is not null || restInQuery ? Place.Query : null,
        };
        return found is { } place
            ? new(
                place,
                parameter ?? declared?.Name ?? property.Name,
                property,
                property.Options.GetTypeInfo(property.PropertyType),
                (parameter is not null) == declared is InRouteAttribute ? declared : null
            )
            : null;
    }
}
