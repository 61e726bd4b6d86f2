using System.Text;
using System.Text.Json.Serialization.Metadata;

namespace Keyway.Http;

/// <summary>
/// A part of an action's content that has a place and a name of its own in a request. With the route
/// <c>/orders/{id}</c>, the content's property <c>Id</c> is a value in the route, under the name <c>id</c>.
/// </summary>
/// <param name="Place">Where in the request the value goes.</param>
/// <param name="Name">The value's name in that place.</param>
/// <param name="Property">The content's property. It is null for a whole content and for a form's field.</param>
/// <param name="Info">The serializer's metadata for the value's type.</param>
/// <param name="Declared">The attribute that says how the value is spelled, such as [InQuery], if there is one.</param>
internal sealed record BoundValue(
    Place Place,
    string Name,
    JsonPropertyInfo? Property,
    JsonTypeInfo Info,
    HttpValueAttribute? Declared = null
)
{
    public bool IsList => Info.Kind == JsonTypeInfoKind.Enumerable;

    /// <summary>The name of the value's property in JSON and in errors. It is empty if there is no property.</summary>
    public string Field => Property?.Name ?? "";

    /// <summary>The <see cref="Field"/> in UTF-8.</summary>
    public byte[] Utf8Field { get; } = Encoding.UTF8.GetBytes(Property?.Name ?? "");

    /// <summary>
    /// How a list or an object is spelled as text, in OpenAPI's terms. For example, a list is <c>3|4</c> in the
    /// pipe-delimited style.
    /// </summary>
    public ValueStyle Style => Declared?.Style ?? DefaultStyle;

    /// <summary>Whether each item stands by itself, as in <c>id=3&amp;id=4</c>, and not as in <c>id=3,4</c>.</summary>
    public bool Explode => Declared?.Explode ?? (Style == ValueStyle.Form);

    /// <summary>
    /// Whether the value can be written and read with no knowledge of styles or cookies. That holds for a body, for a
    /// single text in its place's default style, and for a list in a query that repeats its name for each item.
    /// </summary>
    public bool IsPlain =>
        Place switch
        {
            Place.Body => true,
            Place.Cookie => false,
            Place.Query => Style == DefaultStyle && Explode && (IsScalar || IsList),
            _ => Style == DefaultStyle && !Explode && IsScalar,
        };

    /// <summary>
    /// Whether an empty list is sent as <c>name[]=</c>, so that the server can tell an empty list from a missing list.
    /// </summary>
    public bool MarksEmptyList
    {
        get
        {
            bool isOptionalQueryList = Place == Place.Query && IsPlain && IsList && Property is { IsRequired: false };

            // Code that is imported from an OpenAPI document names its values explicitly. Such code calls a server that
            // is not Keyway's and may refuse "name[]", so a value with an explicit name is never marked.
            bool hasExplicitName = Declared?.Name is not null;
            return isOptionalQueryList && !hasExplicitName;
        }
    }

    /// <summary>The character between the value's items, where the items share one text.</summary>
    public char Delimiter =>
        Style switch
        {
            ValueStyle.SpaceDelimited => ' ',
            ValueStyle.PipeDelimited => '|',
            ValueStyle.Label when Explode => '.',
            ValueStyle.Matrix when Explode => ';',
            _ => ',',
        };

    // The serializer gives the kind None to a type with no properties or items to walk: a number, a string, or any type
    // that has its own converter.
    private bool IsScalar => Info.Kind == JsonTypeInfoKind.None;

    private ValueStyle DefaultStyle => Place is Place.Route or Place.Header ? ValueStyle.Simple : ValueStyle.Form;
}
