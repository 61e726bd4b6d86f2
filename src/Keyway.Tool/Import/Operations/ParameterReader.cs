using Keyway.Http;
using Microsoft.OpenApi;

namespace Keyway.Tool.Import;

/// <summary>Reads the parameters of one operation as fields: first those in the path, and then all others.</summary>
/// <param name="operation">An operation that has a route.</param>
/// <param name="envelope">
/// The record that gathers the operation's inputs, if it needs one. The fields' types are named after it.
/// </param>
/// <param name="outline">The document's operations.</param>
/// <param name="types">Reads the parameters' schemas.</param>
/// <param name="report">Takes the warnings.</param>
internal sealed class ParameterReader(
    Operation operation,
    RecordType envelope,
    OpenApiOutline outline,
    TypeReader types,
    ImportReport report
)
{
    private readonly PathTemplate _route = operation.Route!;

    public List<RecordField> ReadAll()
    {
        List<RecordField> fields = [.. ReadPathParameters()];
        foreach (IOpenApiParameter parameter in operation.Parameters)
        {
            if (ReasonToLeaveOut(parameter) is { } reason)
            {
                report.Warn(outline.NodeOf(parameter.Extensions), $"The parameter is left out, because {reason}.");
            }
            else if (parameter.In != ParameterLocation.Path && !IsIgnoredHeader(parameter))
            {
                fields.Add(Read(parameter));
            }
        }

        // A path in the document can have a query of its own, as in /search?mode=fast. Each of its values is sent as a
        // constant, unless a parameter describes it.
        foreach (var (name, value) in _route.FixedQuery)
        {
            if (!fields.Exists(field => field.Location == RequestLocation.Query && field.WireName == name))
            {
                fields.Add(RequiredString(name, RequestLocation.Query) with { Constant = value });
            }
        }

        return fields;
    }

    private IEnumerable<RecordField> ReadPathParameters()
    {
        // A Keyway route may name a property only once. So in /users/{id}/pets/{id}, the second id becomes id2.
        foreach (var (index, name) in _route.Parameters.Index())
        {
            int occurrence = _route.Parameters.Take(index + 1).Count(other => other == name);
            string wireName = occurrence == 1 ? name : $"{name}{occurrence}";
            yield return ReadPathParameter(name) with
            {
                WireName = wireName,
                IsRequired = true,
            };
        }
    }

    private RecordField ReadPathParameter(string name)
    {
        IOpenApiParameter? described = operation.Parameters.FirstOrDefault(parameter =>
            parameter.In == ParameterLocation.Path && parameter.Name == name
        );
        if (described is not null)
        {
            return Read(described);
        }

        report.Warn(operation.Node, $"The path has {{{name}}}, but no parameter describes it, so it is a string.");
        return RequiredString(name, RequestLocation.Path);
    }

    private static RecordField RequiredString(string name, RequestLocation location) =>
        new(name, new TypeUse(BuiltinType.String), IsRequired: true) { Binding = new RequestBinding(location, name) };

    private string? ReasonToLeaveOut(IOpenApiParameter parameter) =>
        parameter.In switch
        {
            ParameterLocation.Path when !_route.Parameters.Contains(parameter.Name) => "the path does not name it",
            ParameterLocation.Header when !IsHeaderName(parameter.Name!) => "no header can have its name",
            _ => null,
        };

    public static bool IsHeaderName(string name) => name.Length > 0 && name.All(IsTokenCharacter);

    private static bool IsTokenCharacter(char c) =>
        char.IsAsciiLetterOrDigit(c) || "!#$%&'*+-.^_`|~".Contains(c, StringComparison.Ordinal);

    /// <summary>OpenAPI says to ignore a parameter for one of these three headers.</summary>
    private static bool IsIgnoredHeader(IOpenApiParameter parameter)
    {
        return parameter.In == ParameterLocation.Header
            && parameter.Name!.ToUpperInvariant() is "ACCEPT" or "CONTENT-TYPE" or "AUTHORIZATION";
    }

    private RecordField Read(IOpenApiParameter parameter)
    {
        // The outline gave each parameter an extension, which leads back to the parameter's place in the document.
        DocumentNode node = outline.NodeOf(parameter.Extensions);
        UnfoldedSchema? schema = SchemaOf(parameter);
        CSharpType type = ReadType(parameter, node, schema);
        StyleSetting? style = ReadStyle(parameter, node, type);
        string? description = node["description"]?.Text;

        // The type is never nullable, because text has no way to say null.
        return new RecordField(parameter.Name!, new TypeUse(type), parameter.Required)
        {
            Binding = new RequestBinding(LocationOf(parameter), parameter.Name!, style)
            {
                AllowsReserved =
                    node["allowReserved"]?.IsTrue == true
                    && LocationOf(parameter) is RequestLocation.Query or RequestLocation.Path,
            },
            Docs = schema is null ? description : SchemaDocs.Of(schema, description),
            IsDeprecated = node["deprecated"]?.IsTrue == true,
            Constraints = schema is null ? [] : types.Constraints.Read(schema, type),
        };
    }

    /// <summary>A parameter has either a schema, or a content with one media type that has the schema.</summary>
    private UnfoldedSchema? SchemaOf(IOpenApiParameter parameter)
    {
        // Microsoft.OpenApi was given only a stand-in for each schema. The outline finds the real one in the document.
        IOpenApiSchema? standIn = parameter.Schema ?? parameter.Content?.Values.FirstOrDefault()?.Schema;
        return outline.SchemaOf(standIn) is { } schema ? types.Unfolder.Unfold(schema) : null;
    }

    private CSharpType ReadType(IOpenApiParameter parameter, DocumentNode node, UnfoldedSchema? schema)
    {
        // A schema allows any value if it has no keyword that shapes a type (no facet), and does not say "type:
        // object". Such a parameter is a string, unless it is sent as JSON.
        bool allowsAnything = schema is { Facets: [], SaysObject: false };
        if (schema is null || (allowsAnything && !IsJson(parameter)))
        {
            return BuiltinType.String;
        }

        // A reusable parameter, such as #/components/parameters/Sort, suggests its own name for its type. Any other
        // parameter's type is named after the envelope too: "sort" in ListPetsRequest suggests ListPetsSort.
        string key = $"{operation.Key} {parameter.In} {parameter.Name}";
        NameHint hint = ReusableParts.HintFor(node, new NameHint(key, CSharpNames.Pascal(parameter.Name!), envelope));
        return types.Read(schema, TransferMode.Text, hint).Type;
    }

    /// <summary>
    /// How the value is spelled as text, such as <c>id=3,4</c> for a list. It is null for Keyway's default.
    /// </summary>
    private StyleSetting? ReadStyle(IOpenApiParameter parameter, DocumentNode node, CSharpType type)
    {
        DocumentStyle stated = StatedStyle(parameter, node);
        if (stated.Style == ParameterStyle.Cookie)
        {
            report.Warn(node, "The cookie is percent-encoded, as in the form style.");
        }

        string? mediaType = MediaTypeOf(parameter);
        if (IsWholeQuery(parameter) && BodyFormat.BareMediaType(mediaType) != BodyFormat.FormType)
        {
            report.Warn(node, $"The query is spelled as a form, and not as {mediaType}.");
        }

        return IsJson(parameter)
            ? new StyleSetting(ValueStyle.Json)
            : ParameterStyles.ForParameter(stated, LocationOf(parameter), type);
    }

    private DocumentStyle StatedStyle(IOpenApiParameter parameter, DocumentNode node)
    {
        if (outline.IsSwagger)
        {
            return ParameterStyles.ReadSwagger(node, report);
        }

        return IsWholeQuery(parameter)
            ? new DocumentStyle(ParameterStyle.Form, Explode: true)
            : new DocumentStyle(parameter.Style.GetValueOrDefault(), parameter.Explode);
    }

    private static string? MediaTypeOf(IOpenApiParameter parameter) => parameter.Content?.Keys.FirstOrDefault();

    private static bool IsJson(IOpenApiParameter parameter) =>
        BodyFormat.IsJson(MediaTypeOf(parameter)) && !IsWholeQuery(parameter);

    /// <summary>OpenAPI 3.2 can describe all of the query as one parameter, with <c>in: querystring</c>.</summary>
    private static bool IsWholeQuery(IOpenApiParameter parameter) => parameter.In == ParameterLocation.QueryString;

    private static RequestLocation LocationOf(IOpenApiParameter parameter) =>
        parameter.In switch
        {
            ParameterLocation.Path => RequestLocation.Path,
            ParameterLocation.Header => RequestLocation.Header,
            ParameterLocation.Cookie => RequestLocation.Cookie,
            _ => RequestLocation.Query,
        };
}
