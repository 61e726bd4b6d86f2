using System.Globalization;
using System.Text.Json.Serialization.Metadata;
using Keyway.Http;
using Keyway.Tool.Describing;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.WebUtilities;
using Microsoft.OpenApi;

namespace Keyway.Tool.OpenApi;

/// <summary>Writes the operations that MapSchema serves, as OpenAPI 3.1.</summary>
internal sealed class OpenApiWriter
{
    private const string SecurityScheme = "bearer";

    private static readonly Shape Text = new Shape.Scalar("string");

    private static readonly Member[] ProblemMembers =
    [
        new("title", Text, IsRequired: true),
        new("status", new Shape.Scalar("integer", "int32"), IsRequired: true),
        new("detail", Text, IsRequired: true),
    ];

    private static readonly Definition AnyProblem = new("Problem", "An error that is none of the operation's declared failures.")
    {
        Body = new Shape.Object(
        [
            .. ProblemMembers,
            new("kind", Text, IsRequired: true),
            new("code", Text, IsRequired: false),
            new("reason", Text, IsRequired: false),
            new("errors", new Shape.Map(new Shape.List(Text), Keys: null), IsRequired: false, "The faults of invalid content, by field."),
        ]),
    };

    private readonly SchemaDescription _schema;
    private readonly OpenApiDocument _document = new() { Paths = [], Components = new() };
    private readonly SchemaWriter _shapes;
    private readonly Dictionary<string, HttpRoute> _spellings = [];

    public OpenApiWriter(SchemaDescription schema) => (_schema, _shapes) = (schema, new(schema, _document));

    public Task<string> WriteAsync(string server, CancellationToken cancellationToken)
    {
        _document.Info = new() { Title = _schema.Type.Name, Description = _schema.Summary, Version = _schema.Type.Assembly.GetName().Version!.ToString(3) };
        _document.Servers = [new() { Url = server }];
        foreach (Definition definition in _schema.Definitions.Append(AnyProblem))
        {
            OpenApiSchema written = _shapes.Inline(definition.Body);
            written.Description = definition.Summary;
            _document.AddComponent<IOpenApiSchema>(definition.Name, written);
        }

        foreach (ActionDescription action in _schema.Actions)
        {
            string template = "/" + string.Join('/', SpellingOf(action.Http).Segments.Select(segment => string.Concat(segment.Select(part => part.IsParameter ? $"{{{part.Text}}}" : Uri.EscapeDataString(part.Text)))));
            _document.Paths.TryAdd(template, new OpenApiPathItem { Operations = [] });
            if (!_document.Paths[template].Operations!.TryAdd(HttpMethod.Parse(action.Http.Route.Verb), Operation(action)))
            {
                throw new ToolException($"{action.Info} has the same route as another action: {action.Http.Route.Verb} {template}.");
            }
        }

        return _document.SerializeAsJsonAsync(OpenApiSpecVersion.OpenApi3_1, cancellationToken);
    }

    // OpenAPI forbids two paths that differ only in the names of their parameters, so the first one's names serve all.
    private HttpRoute SpellingOf(HttpBinding binding) =>
        _spellings.TryAdd(binding.Route.Pattern, binding.Route) ? binding.Route : _spellings[binding.Route.Pattern];

    private string NameOf(HttpBinding binding, BoundValue value) =>
        value.Place == Place.Route ? binding.Route.Parameters.Zip(SpellingOf(binding).Parameters).First(names => names.First == value.Name).Second : value.Name;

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
            Parameters = [.. action.Http.Values.Where(value => value.Place != Place.Body).Select(value => Parameter(action, value))],
            RequestBody = Body(action) is { } body ? new OpenApiRequestBody { Required = body.IsRequired, Content = Content("application/json", body.Shape) } : null,
            Responses = Responses(action),
            Security = Security(action.Info),
        };
    }

    private static string OperationId(ActionInfo action) => Uri.EscapeDataString(action.Name).Replace("%2F", "/", StringComparison.Ordinal);

    private OpenApiTagReference Tag(string path)
    {
        (_document.Tags ??= new HashSet<OpenApiTag>()).Add(new() { Name = path });
        return new(path, _document);
    }

    private OpenApiParameter Parameter(ActionDescription action, BoundValue value)
    {
        // Null is left out of a request, and so is an empty list.
        Member member = MemberOf(action, value);
        return new OpenApiParameter
        {
            Name = NameOf(action.Http, value),
            In = value.Place switch { Place.Route => ParameterLocation.Path, Place.Query => ParameterLocation.Query, _ => ParameterLocation.Header },
            Required = value.Place == Place.Route || (member.IsRequired && !value.IsList),
            Description = member.Summary,
            Schema = _shapes.Of(member with { Summary = null, Shape = (member.Shape as Shape.Nullable)?.Value ?? member.Shape }),
        };
    }

    private static Member Whole(ActionDescription action) => new("", action.Content!, !action.Info.AcceptsNull, Attributes: action.Info.ContentParameter!.GetCustomAttributes(inherit: true));

    private static Member[] Members(Shape? shape) => shape switch
    {
        Shape.Nullable nullable => Members(nullable.Value),
        Shape.Named named => Members(named.Definition.Body),
        Shape.Object fields => fields.Members,
        _ => [],
    };

    private static Member MemberOf(ActionDescription action, BoundValue value) =>
        value.Property is null ? Whole(action) : Array.Find(Members(action.Content), member => member.Name == value.Field) ?? new(value.Field, new Shape.Unknown(), value.Property.IsRequired);

    private static Member? Body(ActionDescription action) =>
        action.Http.OwnBody is { } own ? MemberOf(action, own)
        : !action.Http.RestIsBody ? null
        : action.Http.Values.Length == 0 ? Whole(action)
        : new("", new Shape.Object([.. Members(action.Content).Where(member => !action.Http.IsBound(member.Name))]), IsRequired: true);

    private OpenApiResponses Responses(ActionDescription action)
    {
        bool isStream = action.Info.ItemType is not null;
        var responses = new OpenApiResponses
        {
            [Status(action.Http.Route.Status)] = new OpenApiResponse
            {
                Description = isStream ? "Server-sent events. The schema is that of each item; an `end` or an `error` event follows the last." : ReasonPhrases.GetReasonPhrase(action.Http.Route.Status),
                Content = action.Result is null ? null : Content(isStream ? "text/event-stream" : "application/json", action.Result),
                Links = action.Links.ToDictionary(link => link.Name, link => (IOpenApiLink)Link(action, link)),
            },
        };
        foreach (var status in action.Failures.GroupBy(failure => failure.Declared.Status).OrderBy(group => group.Key))
        {
            Shape[] failures = [.. status.Select(failure => new Shape.Object(
            [
                .. ProblemMembers,
                new("kind", new Shape.Literal("failure"), IsRequired: true),
                new("code", new Shape.Literal(failure.Declared.Code), IsRequired: true),
                .. failure.Details is null ? Array.Empty<Member>() : [new("details", failure.Details, IsRequired: true)],
            ]))];
            responses[Status(status.Key)] = new OpenApiResponse
            {
                Description = "Failure: " + string.Join(", ", status.Select(failure => failure.Declared.Code)),
                Content = Content(Problem.MediaType, failures is [var only] ? only : new Shape.Union(failures)),
            };
        }

        responses["default"] = new OpenApiResponse { Description = "Invalid content, a refusal or an unexpected error.", Content = Content(Problem.MediaType, new Shape.Named(AnyProblem)) };
        return responses;
    }

    /// <summary>A link whose content comes from the result binds it wherever the target takes it: whole, or field by field.</summary>
    private OpenApiLink Link(ActionDescription action, Link link)
    {
        var written = new OpenApiLink { OperationId = OperationId(link.Target) };
        if (link.From is null || Pointer(action.Info.ResultType!, link.From) is not { } pointer)
        {
            return written;
        }

        HttpBinding target = _schema.Actions.First(candidate => candidate.Info == link.Target).Http;
        written.Parameters = target.Values.Where(value => value.Place != Place.Body).ToDictionary(value => NameOf(target, value), From);
        written.RequestBody = target.RestIsBody ? From(null) : target.OwnBody is { } body ? From(body) : null;
        return written;

        RuntimeExpressionAnyWrapper From(BoundValue? value) => new() { Expression = RuntimeExpression.Build($"$response.body#{pointer}{(value?.Property is null ? "" : Step(value.Field))}") };
    }

    /// <summary>The place in JSON of a member given by its C# names, or null if it is not serialized.</summary>
    private string? Pointer(Type type, string members) =>
        _schema.Contract.Options.TryGetTypeInfo(Nullable.GetUnderlyingType(type) ?? type, out JsonTypeInfo? info) && members.Split('.', 2) is var names
        && info.Properties.FirstOrDefault(property => property.Get is not null && JsonMembers.NameOf(property) == names[0]) is { } first
        && (names.Length == 1 ? "" : Pointer(first.PropertyType, names[1])) is { } rest
            ? Step(first.Name) + rest
            : null;

    private static string Step(string name) => "/" + name.Replace("~", "~0", StringComparison.Ordinal).Replace("/", "~1", StringComparison.Ordinal);

    // The attributes do not say how callers prove who they are, so the document assumes the most common way.
    private List<OpenApiSecurityRequirement> Security(ActionInfo action)
    {
        if (!action.IsProtected)
        {
            return [[]];
        }

        _document.AddComponent<IOpenApiSecurityScheme>(SecurityScheme, new OpenApiSecurityScheme { Type = SecuritySchemeType.Http, Scheme = "bearer" });

        // Each attribute must be met, by any one of its roles.
        IEnumerable<IEnumerable<string>> alternatives = action.Attributes.OfType<IAuthorizeData>()
            .Select(rule => rule.Roles?.Split(',', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries) ?? [])
            .Where(roles => roles.Length > 0)
            .Aggregate((IEnumerable<IEnumerable<string>>)[[]], (all, roles) => all.SelectMany(some => roles.Select(some.Append)));
        return [.. alternatives.Select(roles => new OpenApiSecurityRequirement { [new OpenApiSecuritySchemeReference(SecurityScheme, _document)] = [.. roles] })];
    }

    private Dictionary<string, IOpenApiMediaType> Content(string mediaType, Shape shape) => new() { [mediaType] = new OpenApiMediaType { Schema = _shapes.Of(shape) } };

    private static string Status(int status) => status.ToString(CultureInfo.InvariantCulture);
}
