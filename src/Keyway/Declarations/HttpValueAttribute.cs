namespace Keyway;

/// <summary>The base of the attributes that put a value into an HTTP request as text.</summary>
public abstract class HttpValueAttribute : Attribute
{
    private bool? _explode;

    private protected HttpValueAttribute(string? name, ValueStyle style)
    {
        Name = name;
        Style = style;
    }

    /// <summary>The value's name in the request, if it is not the property's.</summary>
    public string? Name { get; }

    /// <summary>
    /// How a list or an object is spelled as text, in one of OpenAPI's styles: for example <c>3,4</c> or
    /// <c>id=3&amp;id=4</c>. Naming a style lets the value be an object, or a list in a route or a header.
    /// </summary>
    public ValueStyle Style { get; set; }

    /// <summary>
    /// Whether each item of a list, or each member of an object, is spelled as a value of its own: <c>id=3&amp;id=4</c>
    /// in place of <c>id=3,4</c>. By default that is so only in the <see cref="ValueStyle.Form"/> style.
    /// </summary>
    public bool Explode
    {
        get => _explode ?? Style == ValueStyle.Form;
        set => _explode = value;
    }

    /// <summary>
    /// Whether the client sends characters such as <c>/</c>, <c>:</c> and <c>,</c> as they are, in a query, a route or
    /// a URL-encoded form. An escape such as <c>%2F</c> in the value is sent as it is too, so the server decodes it.
    /// A character that would end the value, such as <c>&amp;</c> in a query or <c>/</c> in a route, is still escaped.
    /// </summary>
    public bool AllowReserved { get; set; }
}

/// <summary>
/// Sets the <see cref="HttpValueAttribute.Style"/> of a property that the route's template names, such as <c>id</c> in
/// <c>/orders/{id}</c>.
/// </summary>
/// <param name="name">
/// The name that the <see cref="ValueStyle.Matrix"/> style spells; by default the one in the template.
/// </param>
[AttributeUsage(AttributeTargets.Property | AttributeTargets.Parameter)]
public sealed class InRouteAttribute(string? name = null) : HttpValueAttribute(name, ValueStyle.Simple);

/// <summary>Puts a property of the content into the query string, whatever the verb.</summary>
/// <param name="name">The parameter's name; by default the property's name in JSON.</param>
[AttributeUsage(AttributeTargets.Property | AttributeTargets.Parameter)]
public sealed class InQueryAttribute(string? name = null) : HttpValueAttribute(name, ValueStyle.Form);

/// <summary>
/// Puts a property of the content into a request header. On a property of the result, it names a response header.
/// </summary>
/// <param name="name">The header's name.</param>
[AttributeUsage(AttributeTargets.Property | AttributeTargets.Parameter)]
public sealed class InHeaderAttribute(string name) : HttpValueAttribute(name, ValueStyle.Simple);

/// <summary>Puts a property of the content into a cookie.</summary>
/// <param name="name">The cookie's name.</param>
[AttributeUsage(AttributeTargets.Property | AttributeTargets.Parameter)]
public sealed class InCookieAttribute(string name) : HttpValueAttribute(name, ValueStyle.Form);

/// <summary>
/// Makes a property of the content the whole request body. The other properties go into the route or the query.
/// </summary>
[AttributeUsage(AttributeTargets.Property | AttributeTargets.Parameter)]
public sealed class InBodyAttribute : Attribute;

/// <summary>
/// For an action whose request body is a form, says how one field of the form is spelled. Without this attribute, a
/// list repeats the field, as in <c>id=3&amp;id=4</c>, and an object is written as JSON.
/// </summary>
/// <param name="name">The field's name.</param>
[AttributeUsage(AttributeTargets.Method, AllowMultiple = true)]
public sealed class FormFieldAttribute(string name) : HttpValueAttribute(name, ValueStyle.Form)
{
    /// <summary>In a multipart form, the media type for a file that has no media type of its own.</summary>
    public string? MediaType { get; set; }
}
