using Keyway.Shapes;
using Keyway.Tool.Describing;
using Microsoft.OpenApi;

namespace Keyway.Tool.OpenApi;

/// <summary>
/// Writes an OpenAPI 3.1 document with the operations that <c>MapSchema</c> serves, one for each action. The request,
/// the responses and the security of an operation each have a writer of their own in this folder.
/// </summary>
internal sealed class OpenApiWriter
{
    /// <summary>
    /// The value of the extension <c>x-keyway</c> (<see cref="ProblemShapes.Mark"/>) on the operation of an action that
    /// has no path. An import of the document then gives that action no path either.
    /// </summary>
    public const string OperationAtRoot = "root";

    private readonly OpenApiDocument _document = new() { Paths = [], Components = new OpenApiComponents() };
    private readonly OpenApiPathTemplates _paths = new();
    private readonly SchemaDescription _schema;
    private readonly OpenApiSchemas _schemas;
    private readonly OpenApiRequestWriter _requests;
    private readonly OpenApiResponseWriter _responses;

    public OpenApiWriter(SchemaDescription schema)
    {
        _schema = schema;
        _schemas = new OpenApiSchemas(schema.Shapes, _document);
        _requests = new OpenApiRequestWriter(_schemas, _paths);
        _responses = new OpenApiResponseWriter(_schemas, new OpenApiLinkWriter(schema, _paths));
    }

    /// <summary>The action's name, escaped as in a URL. A slash is kept, because it is a common separator.</summary>
    public static string OperationId(ActionInfo action) =>
        Uri.EscapeDataString(action.Name).Replace("%2F", "/", StringComparison.Ordinal);

    /// <summary>Gives the document as JSON. Call it only once.</summary>
    /// <param name="server">The URL at which the schema is mapped.</param>
    /// <param name="cancellationToken">Stops the writing.</param>
    public Task<string> WriteAsync(string server, CancellationToken cancellationToken)
    {
        _document.Info = new OpenApiInfo
        {
            Title = _schema.Type.Name,
            Description = _schema.Summary,
            Version = _schema.Type.Assembly.GetName().Version!.ToString(fieldCount: 3),
        };
        _document.Servers = [new OpenApiServer { Url = server }];

        foreach (ShapeDefinition definition in _schema.Shapes.Definitions.Append(ProblemShapes.General))
        {
            _schemas.AddComponent(definition);
        }

        foreach (ActionDescription action in _schema.Actions)
        {
            AddOperation(action);
        }

        return _document.SerializeAsJsonAsync(OpenApiSpecVersion.OpenApi3_1, cancellationToken);
    }

    private void AddOperation(ActionDescription action)
    {
        string template = _paths.TemplateOf(action.Http.Route);
        string verb = action.Http.Route.Verb;

        _document.Paths.TryAdd(template, new OpenApiPathItem { Operations = [] });
        Dictionary<HttpMethod, OpenApiOperation> operations = _document.Paths[template].Operations!;
        if (!operations.TryAdd(HttpMethod.Parse(verb), WriteOperation(action)))
        {
            throw new ToolException($"{action.Info} has the same route as another action: {verb} {template}.");
        }
    }

    private OpenApiOperation WriteOperation(ActionDescription action)
    {
        string? firstSentence = action.Summary?.Split(". ")[0];
        bool hasMoreSentences = action.Summary != firstSentence;
        var operation = new OpenApiOperation
        {
            OperationId = OperationId(action.Info),
            Summary = firstSentence ?? action.Info.Name,
            Description = hasMoreSentences ? action.Summary : null,
            Deprecated = action.IsObsolete,
            Parameters = _requests.WriteParameters(action),
            RequestBody = _requests.WriteBody(action),
            Responses = _responses.Write(action),
            Security = OpenApiSecurityWriter.Write(action.Info, _document),
        };

        if (action.Info.Path is { } path)
        {
            operation.Tags = new HashSet<OpenApiTagReference> { DeclareTag(path) };
        }
        else
        {
            operation.AddExtension(ProblemShapes.Mark, new JsonNodeExtension(OperationAtRoot));
        }

        return operation;
    }

    private OpenApiTagReference DeclareTag(string name)
    {
        // The setter of Tags stores a copy of the set, so the tag is added to what the getter gives.
        _document.Tags ??= new HashSet<OpenApiTag>();
        _document.Tags.Add(new OpenApiTag { Name = name });
        return new OpenApiTagReference(name, _document);
    }
}
