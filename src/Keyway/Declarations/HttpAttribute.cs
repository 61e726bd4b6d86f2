namespace Keyway;

/// <summary>
/// Gives an action a verb and a route in place of <c>POST /path/method</c>. The server and the client both read it.
/// A property of the content that the template names goes into the route. The others go into the body for POST,
/// PUT, PATCH and QUERY, and otherwise into the query.
/// </summary>
/// <param name="verb">An HTTP method, such as GET.</param>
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

    /// <summary>
    /// The media type of the request's body; JSON by default. An object can also be sent as
    /// <c>application/x-www-form-urlencoded</c> or <c>multipart/form-data</c>. A <see cref="FileData"/> or a string can
    /// be sent as the raw body, with any media type, such as <c>text/csv</c>.
    /// </summary>
    public string? Consumes { get; set; }

    /// <summary>
    /// The media type of the result; JSON by default. A <see cref="FileData"/> or a string can be sent as the raw body,
    /// with any media type, such as <c>text/csv</c>.
    /// </summary>
    public string? Produces { get; set; }

    /// <summary>
    /// Makes a stream travel in a plain format that other programs use, and not in Keyway's own. It is
    /// <c>text/event-stream</c> for server-sent events, or a media type of JSON Lines, such as
    /// <c>application/jsonl</c> or <c>application/x-ndjson</c>.
    /// </summary>
    public string? StreamsAs { get; set; }

    /// <summary>
    /// With <see cref="StreamsAs"/>: the event's data or the line that follows the last item, such as <c>[DONE]</c>.
    /// A response that stops without it counts as cut. If it is not set, the stream ends where the response does.
    /// </summary>
    public string? StreamEnd { get; set; }

    /// <summary>
    /// Marks a further way for a client to call a route, such as with another media type. The action may share its
    /// route with other actions. No server serves it, and no export describes it.
    /// </summary>
    public bool ClientOnly { get; set; }
}

/// <summary>
/// Lets an action succeed with one of several statuses. Its result has a property for each status, as in
/// <c>record Stored([InResponse(201)] Guid? Created, [InResponse(204)] bool AlreadyThere)</c>. The property that is set
/// gives the status, and its value is the whole body. A <see langword="bool"/> stands for a status with no body.
/// </summary>
/// <param name="status">The status that the property stands for.</param>
[AttributeUsage(AttributeTargets.Property | AttributeTargets.Parameter)]
public sealed class InResponseAttribute(int status) : Attribute
{
    /// <summary>The status that the property stands for.</summary>
    public int Status { get; } = status;

    /// <summary>Makes the property also stand for each status of success that no other property names.</summary>
    public bool IsDefault { get; set; }

    /// <inheritdoc cref="HttpAttribute.Produces"/>
    public string? Produces { get; set; }
}
