namespace Keyway.Tool.Import;

/// <summary>Ties a field to a part of an HTTP request or response. It becomes an attribute such as [InQuery].</summary>
internal abstract record FieldBinding
{
    /// <summary>The document's word for the part, such as "query" or "201". Links and the lock file use it.</summary>
    public abstract string Label { get; }
}

/// <summary>The parts of an HTTP request that can carry a value.</summary>
internal enum RequestLocation
{
    Path,
    Query,
    Header,
    Cookie,
    Body,
}

/// <summary>Ties a field to a parameter or to the body of a request, or to a header of a response.</summary>
/// <param name="Location">Where the value goes.</param>
/// <param name="Name">The parameter's name in the request.</param>
/// <param name="Style">
/// How the value is spelled as text, such as <c>id=3,4</c> for a list. It is null for Keyway's default.
/// </param>
internal sealed record RequestBinding(RequestLocation Location, string Name, StyleSetting? Style = null) : FieldBinding
{
    /// <summary>Whether characters such as / and : are sent as they are, and are not percent-encoded.</summary>
    public bool AllowsReserved { get; init; }

    public override string Label => Location.ToString().ToLowerInvariant();

    /// <summary>
    /// Whether this is a path parameter in the default style. It needs no attribute, because <c>{id}</c> in the route
    /// already says where it goes.
    /// </summary>
    public bool IsPlainPathValue => Location == RequestLocation.Path && Style is null;
}

/// <summary>Ties a field to one of the several responses with which an operation can succeed.</summary>
/// <param name="Key">The response's status, or its range.</param>
/// <param name="HasBody">Whether the response has a body.</param>
/// <param name="MediaType">The body's media type, unless that is plain JSON.</param>
internal sealed record ResponseBinding(ResponseKey Key, bool HasBody, string? MediaType) : FieldBinding
{
    /// <summary>
    /// Whether the operation has no other success, so that this one stands for every status of success.
    /// </summary>
    public bool IsOnlySuccess { get; init; }

    public override string Label => Key.Text;
}
