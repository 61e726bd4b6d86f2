using System.Reflection;
using System.Text.Json.Serialization.Metadata;
using Keyway.Shared;

namespace Keyway.Http;

/// <summary>
/// Decides how an action's content is divided over a request, for <see cref="HttpBinding"/>. With
/// <c>PUT /orders/{id}</c> and the content <c>(Id, Note)</c>, <c>Id</c> is a value in the route, and the rest of the
/// content is the body.
/// </summary>
/// <param name="Values">The parts of the content that have a place of their own.</param>
/// <param name="RestIsBody">Whether what remains of the content is the body.</param>
internal readonly record struct ContentLayout(BoundValue[] Values, bool RestIsBody)
{
    private static ContentLayout NoContent => new([], RestIsBody: false);

    private static ContentLayout AllInBody => new([], RestIsBody: true);

    /// <summary>Whether a property holds a streamed file in every content, so that the content is never plain JSON.</summary>
    public static bool AlwaysHasFile(JsonPropertyInfo property) =>
        JsonMembers.RoundTrips(property) && !property.IsGetNullable && StreamedFileJson.IsStreamed(InfoOf(property));

    /// <summary>
    /// The layout of a content that is one value or a list, and whose parameter is marked [InHeader], [InQuery] or
    /// [InCookie]. For any other content it is null.
    /// </summary>
    public static ContentLayout? OfMarkedParameter(ActionInfo action, HttpRoute route, JsonTypeInfo? content)
    {
        if (content is null or { Kind: JsonTypeInfoKind.Object } || route.Parameters.Any())
        {
            return null;
        }

        ParameterInfo? parameter = action.ContentParameter;
        HttpValueAttribute? declared = parameter?.GetCustomAttributes<HttpValueAttribute>().FirstOrDefault();
        Place? place = declared switch
        {
            InHeaderAttribute => Place.Header,
            InCookieAttribute => Place.Cookie,
            InQueryAttribute => Place.Query,
            _ => null,
        };
        if (place is null)
        {
            return null;
        }

        var value = new BoundValue(place.Value, declared!.Name ?? parameter!.Name!, Property: null, content, declared);
        return new ContentLayout([value], RestIsBody: false);
    }

    /// <summary>Lays out a content. <paramref name="content"/> is null if the action takes none.</summary>
    public static ContentLayout Of(ActionInfo action, HttpRoute route, JsonTypeInfo? content)
    {
        if (content is null)
        {
            return NoContent;
        }

        // The action has no [Http] attribute, and no property has an attribute such as [InQuery] or is a file.
        if (
            route.Declared is null
            && !content.Properties.Any(property => DeclaresPlace(property) || AlwaysHasFile(property))
        )
        {
            return AllInBody;
        }

        bool isObject = content.Kind == JsonTypeInfoKind.Object;
        return isObject ? OfObject(route, content) : OfSingleValue(action, route, content);
    }

    /// <summary>A content without properties, such as a number or a list, goes into one place as a whole.</summary>
    private static ContentLayout OfSingleValue(ActionInfo action, HttpRoute route, JsonTypeInfo content)
    {
        if (route.Parameters.FirstOrDefault() is { } parameter)
        {
            var inRoute = new BoundValue(Place.Route, parameter, Property: null, content);
            return new ContentLayout([inRoute], RestIsBody: false);
        }

        if (route.VerbHasBody)
        {
            return AllInBody;
        }

        var inQuery = new BoundValue(Place.Query, action.ContentParameter!.Name!, Property: null, content);
        return new ContentLayout([inQuery], RestIsBody: false);
    }

    private static ContentLayout OfObject(HttpRoute route, JsonTypeInfo content)
    {
        // Only the properties that the serializer both writes and reads can travel.
        JsonPropertyInfo[] properties = [.. content.Properties.Where(JsonMembers.RoundTrips)];
        bool bodyCanTakeRest = route.VerbHasBody && !properties.Any(IsMarkedInBody);
        BoundValue[] values =
        [
            .. properties.Select(property => Bind(property, route, bodyCanTakeRest)).OfType<BoundValue>(),
        ];

        // A streamed file that has the body to itself needs no form around it.
        bool asksForForm = route.Declared?.Consumes == BodyFormat.MultipartType;
        JsonPropertyInfo[] rest = [.. properties.Except(values.Select(value => value.Property!))];
        if (rest is [var file] && AlwaysHasFile(file) && !asksForForm)
        {
            var wholeBody = new BoundValue(Place.Body, file.Name, file, InfoOf(file));
            return new ContentLayout([.. values, wholeBody], RestIsBody: false);
        }

        // The "rest" is whatever has no place of its own. An object with no properties at all still counts as having a
        // rest, so that it is sent as the body {}.
        bool valuesCoverProperties = values.Length > 0 && values.Length == properties.Length;
        bool hasRest = !valuesCoverProperties || MayHaveUndeclaredFields(content);
        return new ContentLayout(values, RestIsBody: bodyCanTakeRest && hasRest);
    }

    /// <summary>Gives a property its place, or gives null if the property stays with the rest in the body.</summary>
    private static BoundValue? Bind(JsonPropertyInfo property, HttpRoute route, bool bodyCanTakeRest)
    {
        HttpValueAttribute? declared = JsonMembers.Attributes(property).OfType<HttpValueAttribute>().FirstOrDefault();
        string memberName = JsonMembers.NameOf(property);
        string? parameter = route.Parameters.FirstOrDefault(name => RouteRules.NamesMatch(name, memberName));
        if (parameter is not null)
        {
            // A property that the route names goes into the route, whatever attribute it has. Only an [InRoute]
            // attribute is passed on, to say how the value is spelled as text (its "style").
            return new BoundValue(Place.Route, parameter, property, InfoOf(property), declared as InRouteAttribute);
        }

        if (PlaceOutsideRoute(property, declared, bodyCanTakeRest) is not { } place)
        {
            return null;
        }

        // The route does not name this property, so the style of an [InRoute] on it is ignored.
        HttpValueAttribute? styleAttribute = declared is InRouteAttribute ? null : declared;
        return new BoundValue(place, declared?.Name ?? property.Name, property, InfoOf(property), styleAttribute);
    }

    /// <summary>
    /// The place of a property that the route does not name. Null means that the property stays among the body's
    /// fields, whereas <see cref="Place.Body"/> means that it is the whole body.
    /// </summary>
    private static Place? PlaceOutsideRoute(
        JsonPropertyInfo property,
        HttpValueAttribute? declared,
        bool bodyCanTakeRest
    ) =>
        declared switch
        {
            InHeaderAttribute => Place.Header,
            InCookieAttribute => Place.Cookie,
            _ when IsMarkedInBody(property) => Place.Body,
            null when bodyCanTakeRest => null,
            _ => Place.Query,
        };

    private static bool DeclaresPlace(JsonPropertyInfo property) =>
        JsonMembers.Attributes(property).Any(attribute => attribute is HttpValueAttribute or InBodyAttribute);

    private static bool IsMarkedInBody(JsonPropertyInfo property) =>
        JsonMembers.Attributes(property).OfType<InBodyAttribute>().Any();

    /// <summary>Whether a derived type or extension data can add fields to those that the type declares.</summary>
    private static bool MayHaveUndeclaredFields(JsonTypeInfo content) =>
        content.PolymorphismOptions is not null || content.Properties.Any(property => property.IsExtensionData);

    private static JsonTypeInfo InfoOf(JsonPropertyInfo property) =>
        property.Options.GetTypeInfo(property.PropertyType);
}
