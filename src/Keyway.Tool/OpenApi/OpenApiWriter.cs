using System.Globalization;
using Keyway.Http;
using Keyway.Tool.Describing;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.WebUtilities;
using Microsoft.OpenApi;

namespace Keyway.Tool.OpenApi;

/// <summary>Writes the operations that MapSchema serves, as OpenAPI 3.1.</summary>
internal sealed class OpenApiWriter
{
    /// <summary>The mark of an action that has no path, so that an import gives it none.</summary>
    public const string OperationAtRoot = "root";

    private const string SecurityScheme = "bearer";

    private readonly SchemaDescription _schema;
    private readonly OpenApiDocument _document = new() { Paths = [], Components = new() };
    private readonly SchemaWriter _shapes;
    private readonly Dictionary<string, HttpRoute> _spellings = [];

    public OpenApiWriter(SchemaDescription schema) => (_schema, _shapes) = (schema, new(schema, _document));

    public Task<string> WriteAsync(string server, CancellationToken cancellationToken)
    {
        _document.Info = new()
        {
            Title = _schema.Type.Name,
            Description = _schema.Summary,
            Version = _schema.Type.Assembly.GetName().Version!.ToString(3),
        };
        _document.Servers = [new() { Url = server }];
        foreach (Definition definition in _schema.Definitions.Append(Problems.Any))
        {
            OpenApiSchema written = _shapes.Inline(definition.Body);
            written.Description = definition.Summary;
            _document.AddComponent<IOpenApiSchema>(definition.Name, written);
        }

        foreach (ActionDescription action in _schema.Actions)
        {
            string template =
                "/"
                + string.Join(
                    '/',
                    SpellingOf(action.Http)
                        .Segments.Select(segment =>
                            string.Concat(
                                segment.Select(part =>
                                    part.IsParameter ? $"{{{part.Text}}}" : Uri.EscapeDataString(part.Text)
                                )
                            )
                        )
                );
            _document.Paths.TryAdd(template, new OpenApiPathItem { Operations = [] });
            if (
                !_document
                    .Paths[template]
                    .Operations!.TryAdd(HttpMethod.Parse(action.Http.Route.Verb), Operation(action))
            )
            {
                throw new ToolException(
                    $"{action.Info} has the same route as another action: {action.Http.Route.Verb} {template}."
                );
            }
        }

        return _document.SerializeAsJsonAsync(OpenApiSpecVersion.OpenApi3_1, cancellationToken);
    }

    // OpenAPI forbids two paths that differ only in the names of their parameters, so the first one's names serve all.
    private HttpRoute SpellingOf(HttpBinding binding) =>
        _spellings.TryAdd(binding.Route.Pattern, binding.Route) ? binding.Route : _spellings[binding.Route.Pattern];

    private string NameOf(HttpBinding binding, BoundValue value) =>
        value.Place == Place.Route
            ? binding
                .Route.Parameters.Zip(SpellingOf(binding).Parameters)
                .First(names => names.First == value.Name)
                .Second
            : value.Name;

    private OpenApiOperation Operation(ActionDescription action)
    {
        string summary = action.Summary?.Split(". ")[0] ?? action.Info.Name;
        return new OpenApiOperation
        {
            OperationId = OperationId(action.Info),
            Summary = summary,
            Description = action.Summary == summary ? null : action.Summary,
            Deprecated = action.Info.Attributes.OfType<ObsoleteAttribute>().Any(),
            Tags = action.Info.Path is { } path ? new HashSet<OpenApiTagReference> { Tag(path) } : null,
            Parameters =
            [
                .. action
                    .Http.Values.Where(value => value.Place != Place.Body)
                    .Select(value => Parameter(action, value)),
            ],
            RequestBody = Body(action) is { } body
                ? new OpenApiRequestBody
                {
                    Required = body.IsRequired,
                    Content = Content(action.Http.Body!, body.Shape, action.Info),
                }
                : null,
            Responses = Responses(action),
            Security = Security(action.Info),
            Extensions = action.Info.Path is null
                ? new Dictionary<string, IOpenApiExtension> { [Problems.Mark] = new JsonNodeExtension(OperationAtRoot) }
                : null,
        };
    }

    public static string OperationId(ActionInfo action) =>
        Uri.EscapeDataString(action.Name).Replace("%2F", "/", StringComparison.Ordinal);

    private OpenApiTagReference Tag(string path)
    {
        (_document.Tags ??= new HashSet<OpenApiTag>()).Add(new() { Name = path });
        return new(path, _document);
    }

    private OpenApiParameter Parameter(ActionDescription action, BoundValue value)
    {
        // Null is left out of a request, and so is an empty list.
        Member member = MemberOf(action, value);
        IOpenApiSchema schema = _shapes.Of(
            member with
            {
                Summary = null,
                Shape = (member.Shape as Shape.Nullable)?.Value ?? member.Shape,
            }
        );
        var parameter = new OpenApiParameter
        {
            Name = NameOf(action.Http, value),
            In =
                value.Place == Place.Route
                    ? ParameterLocation.Path
                    : Enum.Parse<ParameterLocation>(value.Place.ToString()),
            Required = value.Place == Place.Route || (member.IsRequired && !value.IsList),
            Description = member.Summary,
            Schema = value.Style == ValueStyle.Json ? null : schema,
            Content =
                value.Style == ValueStyle.Json
                    ? new Dictionary<string, IOpenApiMediaType>
                    {
                        [BodyFormat.Json.MediaType] = new OpenApiMediaType { Schema = schema },
                    }
                    : null,
        };
        if (!value.IsPlain && value.Style != ValueStyle.Json)
        {
            (parameter.Style, parameter.Explode) = (
                Enum.Parse<ParameterStyle>(value.Style.ToString()),
                value.Explode || value.Style == ValueStyle.DeepObject
            );
        }

        return parameter;
    }

    private static Member Whole(ActionDescription action) =>
        new(
            "",
            action.Content!,
            !action.Info.AcceptsNull,
            Attributes: action.Info.ContentParameter!.GetCustomAttributes(inherit: true)
        );

    private static Member[] Members(Shape? shape) =>
        shape switch
        {
            Shape.Nullable nullable => Members(nullable.Value),
            Shape.Named named => Members(named.Definition.Body),
            Shape.Object fields => fields.Members,
            _ => [],
        };

    private static Member MemberOf(ActionDescription action, BoundValue value) =>
        value.Property is null
            ? Whole(action)
            : Array.Find(Members(action.Content), member => member.Name == value.Field)
                ?? new(value.Field, new Shape.Unknown(), value.Property.IsRequired);

    private static Member? Body(ActionDescription action) =>
        action.Http.OwnBody is { } own ? MemberOf(action, own)
        : !action.Http.RestIsBody ? null
        : action.Http.Values.Length == 0 ? Whole(action)
        : new(
            "",
            new Shape.Object([.. Members(action.Content).Where(member => !action.Http.IsBound(member.Name))]),
            IsRequired: true
        );

    private OpenApiResponses Responses(ActionDescription action)
    {
        var responses = new OpenApiResponses();
        foreach (Success success in action.Http.Successes)
        {
            Shape? shape = success.Field is null
                ? action.Result
                : Array.Find(Members(action.Result), member => member.Name == success.Field)?.Shape;
            OpenApiResponse response = action.Info.ItemType is not null
                ? Own(
                    "Server-sent events. The schema is that of each item; an `end` or an `error` event follows the last.",
                    "text/event-stream",
                    shape!
                )
                : new()
                {
                    Description = ReasonPhrases.GetReasonPhrase(success.Status),
                    Content = success.Body is null
                        ? null
                        : Content(
                            success.Body,
                            success.Field is null ? shape! : (shape as Shape.Nullable)?.Value ?? shape!
                        ),
                };
            response.Links = action.Links.ToDictionary(
                link => link.Name,
                link => (IOpenApiLink)new LinkWriter(_schema, NameOf).Write(action, link)
            );
            responses[Status(success.Status)] = response;
        }

        foreach (
            var status in action
                .Failures.GroupBy(failure => failure.Declared.Response ?? Status(failure.Declared.Status))
                .OrderBy(group => group.Key, StringComparer.Ordinal)
        )
        {
            string description = "Failure: " + string.Join(", ", status.Select(failure => failure.Declared.Code));
            Shape[] failures = [.. status.Select(failure => Problems.Failure(failure.Declared.Code, failure.Details))];
            responses[status.Key] = status.First() is ({ Response: not null }, var details)
                ? new OpenApiResponse
                {
                    Description = description,
                    Content = details is null ? null : Content(BodyFormat.Json, details),
                }
                : Own(description, Problem.MediaType, failures is [var only] ? only : new Shape.Union(failures));
        }

        responses.TryAdd(
            "default",
            Own("Invalid content, a refusal or an unexpected error.", Problem.MediaType, new Shape.Named(Problems.Any))
        );
        return responses;
    }

    private OpenApiResponse Own(string description, string mediaType, Shape shape) =>
        new()
        {
            Description = description,
            Content = Content(new(BodyKind.Json, mediaType), shape),
            Extensions = new Dictionary<string, IOpenApiExtension> { [Problems.Mark] = new JsonNodeExtension(true) },
        };

    // The attributes do not say how callers prove who they are, so the document assumes the most common way.
    private List<OpenApiSecurityRequirement> Security(ActionInfo action)
    {
        if (!GuardAttributes.IsGuarded(action))
        {
            return
            [
                [],
            ];
        }

        _document.AddComponent<IOpenApiSecurityScheme>(
            SecurityScheme,
            new OpenApiSecurityScheme { Type = SecuritySchemeType.Http, Scheme = "bearer" }
        );

        // Each attribute must be met, by any one of its roles.
        IEnumerable<IEnumerable<string>> alternatives = action
            .Attributes.OfType<IAuthorizeData>()
            .Select(rule =>
                rule.Roles?.Split(',', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries) ?? []
            )
            .Where(roles => roles.Length > 0)
            .Aggregate(
                (IEnumerable<IEnumerable<string>>)
                    [
                        [],
                    ],
                (all, roles) => all.SelectMany(some => roles.Select(some.Append))
            );
        return
        [
            .. alternatives.Select(roles => new OpenApiSecurityRequirement
            {
                [new OpenApiSecuritySchemeReference(SecurityScheme, _document)] = [.. roles],
            }),
        ];
    }

    private Dictionary<string, IOpenApiMediaType> Content(BodyFormat format, Shape shape, ActionInfo? form = null) =>
        new()
        {
            [format.MediaType] = new OpenApiMediaType
            {
                Schema = _shapes.Of(
                    format.Kind is BodyKind.File or BodyKind.Multipart ? WithFiles(shape, inMembers: true) : shape
                ),
                Encoding = form
                    ?.Attributes.OfType<FormFieldAttribute>()
                    .ToDictionary(
                        field => field.Name!,
                        field =>
                            field is { Style: ValueStyle.Json } or { MediaType: not null }
                                ? new OpenApiEncoding { ContentType = field.MediaType ?? BodyFormat.Json.MediaType }
                                : new OpenApiEncoding
                                {
                                    Style = Enum.Parse<ParameterStyle>(field.Style.ToString()),
                                    Explode = field.Explode,
                                }
                    ),
            },
        };

    /// <summary>Here a file is its bytes, and not the object that it is in JSON.</summary>
    private static Shape WithFiles(Shape shape, bool inMembers) =>
        shape switch
        {
            Shape.Named { Definition.Name: nameof(FileData) or nameof(FileData) + "Input" } => new Shape.Scalar(
                "string",
                "binary"
            ),
            Shape.Nullable nullable => WithFiles(nullable.Value, inMembers),
            Shape.List list => new Shape.List(WithFiles(list.Item, inMembers: false)),
            _ when inMembers && Members(shape) is not [] and var members => new Shape.Object([
                .. members.Select(member => member with { Shape = WithFiles(member.Shape, inMembers: false) }),
            ]),
            _ => shape,
        };

    private static string Status(int status) => status.ToString(CultureInfo.InvariantCulture);
}
