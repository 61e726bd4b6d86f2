using System.Text.Json.Serialization.Metadata;

namespace Keyway.Http;

/// <summary>
/// What one action looks like over HTTP: its route, where each part of its content goes in a request, and the
/// responses that mean success. The client, the server and the exports all work from this class, so they cannot drift
/// apart.
/// </summary>
internal sealed class HttpBinding
{
    private readonly FormFieldAttribute[] _declaredFormFields;

    /// <param name="action">The action to bind.</param>
    /// <param name="content">The serializer's metadata for the content, or null if the action takes none.</param>
    /// <param name="contract">Has the metadata for the action's result.</param>
    /// <exception cref="InvalidOperationException">The action's declarations cannot work over HTTP.</exception>
    public HttpBinding(ActionInfo action, JsonTypeInfo? content, JsonContract contract)
        : this(action, content, contract, heedsMarkedParameter: true) { }

    private HttpBinding(ActionInfo action, JsonTypeInfo? content, JsonContract contract, bool heedsMarkedParameter)
    {
        Route = new HttpRoute(action);
        Content = content;
        _declaredFormFields = [.. action.Attributes.OfType<FormFieldAttribute>()];

        ContentLayout? ofMarked = heedsMarkedParameter ? ContentLayout.OfMarkedParameter(action, Route, content) : null;
        if (ofMarked is not null)
        {
            OfOldClients = new HttpBinding(action, content, contract, heedsMarkedParameter: false);
        }

        ContentLayout layout = ofMarked ?? ContentLayout.Of(action, Route, content);
        Values = layout.Values;
        RestIsBody = layout.RestIsBody;
        RequireValueForEachRouteParameter(action);

        BodyInfo = RestIsBody ? content : BodyProperty?.Info;
        if (BodyInfo is not null)
        {
            Body = FormatOfBody(action, BodyInfo, Route.Declared?.Consumes);
        }

        Successes = SuccessResponse.AllOf(action, Route, contract);
        ResultHeaders = ResponseHeaders.AllOf(action, contract);
        HasUpload =
            Body?.Kind == BodyKind.StreamedFile || (Body?.Kind == BodyKind.Multipart && HasStreamedPart(BodyInfo!));
        HasFiles = HasUpload || Successes.Any(success => success.Body?.Kind == BodyKind.StreamedFile);
    }

    public HttpRoute Route { get; }

    /// <summary>
    /// The binding that a 1.0 client follows, if that differs. Such a client ignores an attribute such as [InHeader] on
    /// an action's only parameter, and sends the value in the body or the query.
    /// </summary>
    public HttpBinding? OfOldClients { get; }

    /// <summary>The serializer's metadata for the content, or null if the action takes none.</summary>
    public JsonTypeInfo? Content { get; }

    /// <summary>The parts of the content that have a place of their own, such as the route or a header.</summary>
    public BoundValue[] Values { get; }

    /// <summary>Whether the body is what remains of the content once the <see cref="Values"/> are taken out.</summary>
    public bool RestIsBody { get; }

    /// <summary>The property that is marked [InBody] and so is the whole body, or null if there is none.</summary>
    public BoundValue? BodyProperty => Array.Find(Values, value => value.Place == Place.Body);

    /// <summary>
    /// The metadata for the body's type: the content's if <see cref="RestIsBody"/>, or else that of
    /// <see cref="BodyProperty"/>. It is null if the request has no body.
    /// </summary>
    public JsonTypeInfo? BodyInfo { get; }

    /// <summary>The format of the request's body, or null if the request has no body.</summary>
    public BodyFormat? Body { get; }

    /// <summary>The responses that mean success. There is always at least one.</summary>
    public SuccessResponse[] Successes { get; }

    /// <summary>The properties of the result that also travel as headers of the response.</summary>
    public BoundValue[] ResultHeaders { get; }

    /// <summary>Whether the request's body is a streamed file, or a form with such files.</summary>
    public bool HasUpload { get; }

    /// <summary>Whether the request or a response has streamed files.</summary>
    public bool HasFiles { get; }

    /// <summary>Whether the content's JSON is the body as it stands, so that nothing has to be taken apart.</summary>
    public bool ContentIsJsonBody => Values.Length == 0 && (Body is null || Body.Kind == BodyKind.Json);

    /// <summary>
    /// Whether the exported TypeScript client can call the action. That client supports JSON bodies, and simple values
    /// in a route, a query or a header. It does not support a special <see cref="ValueStyle"/>, cookies, forms, files,
    /// a trailing slash, a result that has only headers, or a result whose fields stand for different statuses.
    /// </summary>
    public bool IsPlain
    {
        get
        {
            bool bodyIsPlain = Body is null || Body == BodyFormat.Json;
            bool valuesArePlain = Array.TrueForAll(Values, value => value.IsPlain);
            bool resultIsInBody = ResultHeaders.Length == 0 || HasBody(Successes[0]);
            return bodyIsPlain && valuesArePlain && resultIsInBody && Successes[0].IsPlain && !Route.EndsWithSlash;
        }
    }

    // This metadata is made here, because the serializer's options may have no metadata for strings.
    private JsonTypeInfo StringInfo =>
        field ??= JsonMetadataServices.CreateValueInfo<string>(BodyInfo!.Options, JsonMetadataServices.StringConverter);

    /// <summary>
    /// Describes one field of a body that is a form. A field's value is encoded as text in the same way as a query
    /// parameter's. A field that the body's type does not declare counts as a string.
    /// </summary>
    public BoundValue FormField(string name)
    {
        JsonTypeInfo info = TextValueTypes.MemberTypeOf(BodyInfo, name) ?? StringInfo;
        FormFieldAttribute? declared = Array.Find(_declaredFormFields, attribute => attribute.Name == name);
        return new BoundValue(Place.Body, name, Property: null, info, declared);
    }

    /// <summary>
    /// Whether a field of the content's JSON is one of the <see cref="Values"/>, and so is not among the fields that
    /// remain for the body. Letter case is ignored, because the serializer may be set to ignore it too.
    /// </summary>
    public bool IsBound(string field) =>
        Array.Exists(Values, value => value.Field.Equals(field, StringComparison.OrdinalIgnoreCase));

    /// <summary>Whether a response has a body. A result that consists of headers needs none.</summary>
    public bool HasBody(SuccessResponse success) =>
        success is { Body: not null, Status: not (204 or 205) } && Route.Verb != "HEAD";

    /// <summary>The value that fills a parameter of the route. The constructor checks that there is one.</summary>
    public BoundValue RouteValue(string parameter) => FindRouteValue(parameter)!;

    private static BodyFormat FormatOfBody(ActionInfo action, JsonTypeInfo body, string? mediaType)
    {
        // JSON cannot hold a streamed file, so an object that always has one is a multipart form.
        if (mediaType is null && body.Properties.Any(ContentLayout.AlwaysHasFile))
        {
            return new BodyFormat(BodyKind.Multipart, BodyFormat.MultipartType);
        }

        return BodyFormat.OfStreamed(body, mediaType) ?? BodyFormat.Of(action, mediaType, body.Type, mayBeForm: true);
    }

    private static bool HasStreamedPart(JsonTypeInfo form)
    {
        IEnumerable<Type?> partTypes = TextValueTypes
            .CasesOf(form)
            .SelectMany(type =>
                type.Properties.Where(JsonMembers.RoundTrips).Select(part => part.PropertyType).Append(type.ElementType)
            );
        return partTypes.OfType<Type>().Any(type => TextValueTypes.MayBeStreamed(form.Options.GetTypeInfo(type)));
    }

    private BoundValue? FindRouteValue(string parameter) =>
        Array.Find(Values, value => value.Place == Place.Route && value.Name == parameter);

    private void RequireValueForEachRouteParameter(ActionInfo action)
    {
        foreach (string parameter in Route.Parameters)
        {
            if (FindRouteValue(parameter) is null)
            {
                throw new InvalidOperationException(
                    $"The route of {action} has {{{parameter}}}, but its content serializes no such property."
                );
            }
        }
    }
}
