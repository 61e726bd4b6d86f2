using System.Text.Json.Serialization.Metadata;

namespace Keyway.Http;

internal enum Place
{
    Route,
    Query,
    Header,
    Cookie,
    Body,
}

/// <summary>A value that travels by itself.</summary>
/// <param name="Place">Where in the request it goes.</param>
/// <param name="Name">Its name there.</param>
/// <param name="Property">Its property in the content, or null if it is the whole content.</param>
/// <param name="Info">The serializer's view of its type.</param>
/// <param name="Declared">The attribute that gives its style, if one does.</param>
internal sealed record BoundValue(
    Place Place,
    string Name,
    JsonPropertyInfo? Property,
    JsonTypeInfo Info,
    HttpValueAttribute? Declared = null
)
{
    public bool IsList => Info.Kind == JsonTypeInfoKind.Enumerable;

    /// <summary>Its field in errors.</summary>
    public string Field => Property?.Name ?? "";

    public ValueStyle Style => Declared?.Style ?? DefaultStyle;

    public bool Explode => Declared?.Explode ?? Style == ValueStyle.Form;

    /// <summary>Whether it is one text, or in a query a name that repeats.</summary>
    public bool IsPlain =>
        Place == Place.Body
        || (
            Place != Place.Cookie
            && Style == DefaultStyle
            && Explode == (Place == Place.Query)
            && (Info.Kind == JsonTypeInfoKind.None || (IsList && Place == Place.Query))
        );

    /// <summary>Whether an empty list is sent as <c>name[]</c>, to tell it from none. Not so under a name that was given, as import gives one: another's server may refuse it.</summary>
    public bool MarksEmptyList =>
        this is { Place: Place.Query, IsPlain: true, IsList: true, Property.IsRequired: false }
        && Declared?.Name is null;

    /// <summary>What stands between its items where they share one text.</summary>
    public char Delimiter =>
        Style switch
        {
            ValueStyle.SpaceDelimited => ' ',
            ValueStyle.PipeDelimited => '|',
            ValueStyle.Label when Explode => '.',
            ValueStyle.Matrix when Explode => ';',
            _ => ',',
        };

    private ValueStyle DefaultStyle => Place is Place.Route or Place.Header ? ValueStyle.Simple : ValueStyle.Form;
}
