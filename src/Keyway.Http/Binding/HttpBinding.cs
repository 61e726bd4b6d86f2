using System.Text.Json.Serialization.Metadata;

namespace Keyway.Http;

internal enum Place
{
    Route,
    Query,
    Header,
    Body,
}

/// <summary>A value that travels by itself.</summary>
/// <param name="Place">Where in the request it goes.</param>
/// <param name="Name">Its name there.</param>
/// <param name="Property">Its property in the content, or null if it is the whole content.</param>
/// <param name="Info">The serializer's view of its type.</param>
internal sealed record BoundValue(Place Place, string Name, JsonPropertyInfo? Property, JsonTypeInfo Info)
{
    public bool IsList => Info.Kind == JsonTypeInfoKind.Enumerable;

    /// <summary>Its field in errors.</summary>
    public string Field => Property?.Name ?? "";
}

/// <summary>Where each part of an action's content goes in a request. Server and client share it, so they cannot drift apart.</summary>
internal sealed class HttpBinding
{
    public HttpBinding(ActionInfo action, HttpRoute route, JsonTypeInfo? content)
    {
        Route = route;
        if (content is null || !(route.IsDeclared || content.Properties.SelectMany(JsonMembers.Attributes).Any(attribute => attribute is InHeaderAttribute or InQueryAttribute or InBodyAttribute)))
        {
            RestIsBody = content is not null;
        }
        else if (content.Kind != JsonTypeInfoKind.Object)
        {
            string? parameter = route.Parameters.FirstOrDefault();
            RestIsBody = parameter is null && route.VerbHasBody;
            Values = RestIsBody ? [] : [new(parameter is null ? Place.Query : Place.Route, parameter ?? action.ContentParameter!.Name!, null, content)];
        }
        else
        {
            JsonPropertyInfo[] properties = [.. content.Properties.Where(JsonMembers.RoundTrips)];
            bool hasOwnBody = properties.Any(property => JsonMembers.Attributes(property).OfType<InBodyAttribute>().Any());
            Values = [.. properties.Select(property => Bind(property, restInQuery: hasOwnBody || !route.VerbHasBody)).OfType<BoundValue>()];
            bool mayHaveMore = content.PolymorphismOptions is not null || content.Properties.Any(property => property.IsExtensionData);
            RestIsBody = route.VerbHasBody && !hasOwnBody && (Values.Length == 0 || Values.Length < properties.Length || mayHaveMore);
        }

        if (route.Parameters.FirstOrDefault(name => !Values.Any(value => value.Place == Place.Route && value.Name == name)) is { } unbound)
        {
            throw new InvalidOperationException($"The route of {action} has {{{unbound}}}, but its content serializes no such property.");
        }
    }

    public HttpRoute Route { get; }

    public BoundValue[] Values { get; } = [];

    /// <summary>Whether the body is the content, less the <see cref="Values"/>.</summary>
    public bool RestIsBody { get; }

    /// <summary>The value that is the whole body, if one is.</summary>
    public BoundValue? OwnBody => Array.Find(Values, value => value.Place == Place.Body);

    public bool HasBody => RestIsBody || OwnBody is not null;

    /// <summary>Whether a field of the content travels by itself. In any case, because the serializer may read it so.</summary>
    public bool IsBound(string field) => Array.Exists(Values, value => value.Field.Equals(field, StringComparison.OrdinalIgnoreCase));

    private BoundValue? Bind(JsonPropertyInfo property, bool restInQuery)
    {
        object[] attributes = JsonMembers.Attributes(property);
        string? parameter = Route.Parameters.FirstOrDefault(name => Plain(name).Equals(Plain(JsonMembers.NameOf(property)), StringComparison.OrdinalIgnoreCase));
        (Place Place, string Name)? found = parameter is not null ? (Place.Route, parameter)
            : attributes.OfType<InHeaderAttribute>().FirstOrDefault() is { } header ? (Place.Header, header.Name)
            : attributes.OfType<InBodyAttribute>().Any() ? (Place.Body, property.Name)
            : attributes.OfType<InQueryAttribute>().FirstOrDefault() is var query && (query is not null || restInQuery) ? (Place.Query, query?.Name ?? property.Name)
            : null;
        return found is var (place, name) ? new(place, name, property, property.Options.GetTypeInfo(property.PropertyType)) : null;
    }

    private static string Plain(string name) => string.Concat(name.Where(char.IsLetterOrDigit));
}
