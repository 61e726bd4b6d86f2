namespace Keyway;

/// <summary>
/// How a value is spelled as text in an HTTP request. These are OpenAPI's styles. The examples show a list called
/// <c>id</c> with the items 3 and 4. "Exploded" means that <see cref="HttpValueAttribute.Explode"/> is true.
/// </summary>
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
