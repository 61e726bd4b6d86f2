namespace Keyway;

/// <summary>How a value is spelled as text. These are OpenAPI's styles; the examples are of a list called <c>id</c>.</summary>
public enum ValueStyle
{
    /// <summary><c>3,4</c>. The default in a route and a header.</summary>
    Simple,

    /// <summary><c>.3,4</c>, or exploded <c>.3.4</c>. For a route.</summary>
    Label,

    /// <summary><c>;id=3,4</c>, or exploded <c>;id=3;id=4</c>. For a route.</summary>
    Matrix,

    /// <summary><c>id=3,4</c>, or exploded <c>id=3&amp;id=4</c>. The default in a query, a cookie and a form.</summary>
    Form,

    /// <summary><c>id=3%204</c></summary>
    SpaceDelimited,

    /// <summary><c>id=3%7C4</c></summary>
    PipeDelimited,

    /// <summary><c>id[0]=3&amp;id[1]=4</c>, and <c>id[name]=3</c> for an object, to any depth.</summary>
    DeepObject,

    /// <summary>The value's JSON, as one text.</summary>
    Json,
}

/// <summary>The base of the attributes that make a value travel as text.</summary>
public abstract class HttpValueAttribute : Attribute
{
    private bool? _explode;

    private protected HttpValueAttribute(string? name, ValueStyle style) => (Name, Style) = (name, style);

    /// <summary>The value's name in the request, if it is not the property's.</summary>
    public string? Name { get; }

    /// <summary>How the value is spelled. Naming a style lets the value be an object, or a list in a route or a header.</summary>
    public ValueStyle Style { get; set; }

    /// <summary>Whether each item or member stands by itself. By default that is so only in the <see cref="ValueStyle.Form"/> style.</summary>
    public bool Explode
    {
        get => _explode ?? Style == ValueStyle.Form;
        set => _explode = value;
    }
}

/// <summary>Gives a style to a property that the route's template names.</summary>
/// <param name="name">The name that the <see cref="ValueStyle.Matrix"/> style spells; by default the one in the template.</param>
[AttributeUsage(AttributeTargets.Property | AttributeTargets.Parameter)]
public sealed class InRouteAttribute(string? name = null) : HttpValueAttribute(name, ValueStyle.Simple);

/// <summary>Puts a property of the content into the query string, whatever the verb.</summary>
/// <param name="name">The parameter's name; by default the property's name in JSON.</param>
[AttributeUsage(AttributeTargets.Property | AttributeTargets.Parameter)]
public sealed class InQueryAttribute(string? name = null) : HttpValueAttribute(name, ValueStyle.Form);

/// <summary>Puts a property of the content into a request header.</summary>
/// <param name="name">The header's name.</param>
[AttributeUsage(AttributeTargets.Property | AttributeTargets.Parameter)]
public sealed class InHeaderAttribute(string name) : HttpValueAttribute(name, ValueStyle.Simple);

/// <summary>Puts a property of the content into a cookie.</summary>
/// <param name="name">The cookie's name.</param>
[AttributeUsage(AttributeTargets.Property | AttributeTargets.Parameter)]
public sealed class InCookieAttribute(string name) : HttpValueAttribute(name, ValueStyle.Form);

/// <summary>Makes a property of the content the whole request body. The other properties go into the route or the query.</summary>
[AttributeUsage(AttributeTargets.Property | AttributeTargets.Parameter)]
public sealed class InBodyAttribute : Attribute;

/// <summary>Says how an action's form spells one field. Without it, a list repeats the field, and an object is JSON.</summary>
/// <param name="name">The field's name.</param>
[AttributeUsage(AttributeTargets.Method, AllowMultiple = true)]
public sealed class FormFieldAttribute(string name) : HttpValueAttribute(name, ValueStyle.Form)
{
    /// <summary>In a multipart form, the media type of a file that names none.</summary>
    public string? MediaType { get; set; }
}
