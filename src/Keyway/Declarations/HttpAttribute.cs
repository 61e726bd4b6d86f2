namespace Keyway;

/// <summary>
/// Gives an action a verb and a route in place of <c>POST /path/method</c>. The server and the client both read it.
/// A property of the content that the template names goes into the route. The others go into the query for GET, HEAD
/// and DELETE, and otherwise into the body.
/// </summary>
/// <param name="verb">GET, HEAD, POST, PUT, PATCH or DELETE.</param>
/// <param name="template">The route below the schema's prefix, such as <c>/orders/{id}</c>.</param>
[AttributeUsage(AttributeTargets.Method)]
public sealed class HttpAttribute(string verb, string template) : Attribute
{
    /// <summary>The HTTP method.</summary>
    public string Verb { get; } = verb;

    /// <summary>The route below the schema's prefix.</summary>
    public string Template { get; } = template;

    /// <summary>The status of success. If not set, it is 200, or 204 for an action that returns nothing.</summary>
    public int Status { get; set; }
}

/// <summary>Puts a property of the content into the query string, whatever the verb.</summary>
/// <param name="name">The parameter's name; by default the property's name in JSON.</param>
[AttributeUsage(AttributeTargets.Property | AttributeTargets.Parameter)]
public sealed class InQueryAttribute(string? name = null) : Attribute
{
    /// <summary>The parameter's name, if it is not the property's.</summary>
    public string? Name { get; } = name;
}

/// <summary>Puts a property of the content into a request header.</summary>
/// <param name="name">The header's name.</param>
[AttributeUsage(AttributeTargets.Property | AttributeTargets.Parameter)]
public sealed class InHeaderAttribute(string name) : Attribute
{
    /// <summary>The header's name.</summary>
    public string Name { get; } = name;
}

/// <summary>Makes a property of the content the whole request body. The other properties go into the route or the query.</summary>
[AttributeUsage(AttributeTargets.Property | AttributeTargets.Parameter)]
public sealed class InBodyAttribute : Attribute;
