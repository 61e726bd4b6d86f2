using System.Net.Http.Headers;
using Keyway.Http;
using Keyway.Shared;
using Microsoft.OpenApi;

namespace Keyway.Tool.Import;

/// <summary>Gives an operation its content, from its parameters and its body.</summary>
internal sealed class RequestReader(Outline outline, TypeReader types, BodyReader bodies, Report report)
{
    public void Read(Operation operation)
    {
        var envelope = new RecordType
        {
            IsEnvelope = true,
            Travel = Travel.Text,
            Docs = $"The parameters of {operation.Key}.",
            Hints = { operation.HintFor("request", "Request") },
        };
        List<Field> inputs = operation.Inputs;
        if (operation.Route is { } route)
        {
            // A template names each property once, so a name that the path repeats gets a second.
            inputs.AddRange(
                route.Parameters.Select(
                    (name, i) =>
                        InRoute(operation, name, envelope) with
                        {
                            Wire = route.Parameters.Take(i).Count(earlier => earlier == name) is > 0 and var before
                                ? $"{name}{before + 1}"
                                : name,
                        }
                )
            );
            inputs.AddRange(
                operation.Parameters.Select(parameter => Beside(operation, parameter, envelope)).OfType<Field>()
            );
            inputs.AddRange(
                route
                    .Query.Where(pair => !inputs.Exists(input => input.Place == "query" && input.Wire == pair.Name))
                    .DistinctBy(pair => pair.Name)
                    .Select(pair => new Field(pair.Name, new(Builtin.String), IsRequired: true)
                    {
                        Constant = pair.Value,
                        Place = "query",
                        Attribute = $"InQuery({Code.Literal(pair.Name)})",
                    })
            );
        }

        if (ReadBody(operation) is { } body)
        {
            inputs.Add(body);
        }

        // One value in the route, or a body that the verb would take anyway, needs no record around it.
        bool isAlone =
            inputs is [{ Place: "path", Attribute: null }]
            || (inputs is [{ Place: "body" }] && (operation.IsWebhook || RouteRules.HasBody(operation.Verb)));
        envelope.Fields.AddRange(inputs);
        operation.Content =
            inputs is [] ? null
            : isAlone ? inputs[0].Use.OrNull(!inputs[0].IsRequired)
            : new(envelope);
    }

    private Field InRoute(Operation operation, string name, RecordType envelope)
    {
        if (
            operation.Parameters.FirstOrDefault(parameter =>
                parameter.In == ParameterLocation.Path && parameter.Name == name
            )
            is not { } declared
        )
        {
            report.Warn(operation.Node, $"The path has {{{name}}}, but no parameter describes it, so it is a string.");
            return new(name, new(Builtin.String), IsRequired: true) { Place = "path" };
        }

        Field field = Parameter(operation, declared, envelope, ValueStyle.Simple, out string[] style);
        return field with
        {
            IsRequired = true,
            Place = "path",
            Attribute = style is [] ? null : $"InRoute({string.Join(", ", [Code.Literal(name), .. style])})",
        };
    }

    private Field? Beside(Operation operation, IOpenApiParameter parameter, RecordType envelope)
    {
        string name = parameter.Name!;
        string? unusable = parameter.In switch
        {
            ParameterLocation.Path when !operation.Route!.Parameters.Contains(name) => "the path does not name it",
            ParameterLocation.Header
                when name.Length == 0
                    || !name.All(c =>
                        char.IsAsciiLetterOrDigit(c) || "!#$%&'*+-.^_`|~".Contains(c, StringComparison.Ordinal)
                    ) => "no header can have its name",
            _ => null,
        };
        if (unusable is not null)
        {
            report.Warn(outline.NodeOf(parameter.Extensions), $"The parameter is left out, because {unusable}.");
        }

        // OpenAPI says to ignore these three headers.
        if (
            unusable is not null
            || parameter.In == ParameterLocation.Path
            || (
                parameter.In == ParameterLocation.Header
                && (name.ToUpperInvariant() is "ACCEPT" or "CONTENT-TYPE" or "AUTHORIZATION")
            )
        )
        {
            return null;
        }

        Field field = Parameter(
            operation,
            parameter,
            envelope,
            parameter.In == ParameterLocation.Header ? ValueStyle.Simple : ValueStyle.Form,
            out string[] style
        );
        string place = parameter.In == ParameterLocation.QueryString ? "Query" : parameter.In.ToString()!;
        return field with
        {
            Place = place.ToLowerInvariant(),
            Attribute = $"In{place}({string.Join(", ", [Code.Literal(name), .. style])})",
        };
    }

    private Field Parameter(
        Operation operation,
        IOpenApiParameter parameter,
        RecordType envelope,
        ValueStyle usual,
        out string[] style
    )
    {
        Node node = outline.NodeOf(parameter.Extensions);
        var (mediaType, media) = parameter.Content?.FirstOrDefault() ?? default;
        Flat? flat = outline.SchemaOf(parameter.Schema ?? media?.Schema) is { } schema
            ? types.Flattener.Of(schema)
            : null;
        Hint hint = node.Name is { } shared
            ? new(node.Place, Words.Pascal(shared))
            : new($"{operation.Key} {parameter.In} {parameter.Name}", Words.Pascal(parameter.Name!), envelope);

        // Text that may be anything is a string, and null cannot be sent.
        bool isJson = BodyFormat.IsJson(mediaType) && parameter.In != ParameterLocation.QueryString;
        var use = new Use(
            flat is null || (flat.Facets.Length == 0 && !flat.SaysObject && !isJson)
                ? Builtin.String
                : types.Read(flat, Travel.Text, hint).Kind
        );
        var (declared, explode) =
            outline.IsSwagger ? Styles.OfSwagger(node, report)
            : parameter.In == ParameterLocation.QueryString ? (ParameterStyle.Form, true)
            : (parameter.Style ?? default, parameter.Explode);
        style = isJson ? ["Style = ValueStyle.Json"] : [.. Styles.Arguments(declared, explode, usual, use)];
        if (declared == ParameterStyle.Cookie)
        {
            report.Warn(node, "The cookie is percent-encoded, as in the form style.");
        }

        if (parameter.In == ParameterLocation.QueryString && BodyFormat.Bare(mediaType) != BodyFormat.FormType)
        {
            report.Warn(node, $"The query is spelled as a form, and not as {mediaType}.");
        }

        return new(parameter.Name!, use, parameter.Required)
        {
            Docs = flat is null ? node["description"]?.Text : TypeReader.DocsOf(flat, node["description"]?.Text),
            IsDeprecated = node["deprecated"]?.IsTrue == true,
        };
    }

    private Field? ReadBody(Operation operation)
    {
        if (operation.Source.RequestBody is not { } source)
        {
            return null;
        }

        Node node =
            source.Extensions?.ContainsKey(Outline.Stamp) == true ? outline.NodeOf(source.Extensions) : operation.Node;
        if (!operation.IsWebhook && (operation.Verb is "GET" or "HEAD" or "TRACE"))
        {
            report.Warn(node, $"The body is left out, because {operation.Verb} has none.");
            return null;
        }

        // A webhook's body is received, as a response is.
        if (
            bodies.Read(
                source.Content,
                node,
                operation.IsWebhook ? Travel.Response : Travel.Request,
                operation.HintFor("body", operation.IsWebhook ? "Payload" : "Body")
            )
            is not { } body
        )
        {
            return null;
        }

        if (body.MediaType is { } type)
        {
            operation.Settings.Add($"Consumes = {Code.Literal(type)}");
            operation.FormFields.AddRange(
                type is BodyFormat.FormType or BodyFormat.MultipartType
                    ? (body.Source.Encoding?.AsEnumerable() ?? []).Select(FormField).OfType<string>()
                    : []
            );
            if (operation.IsWebhook && !BodyFormat.IsJson(type))
            {
                report.Warn(node, $"A webhook receiver takes only JSON, but this body is {type}.");
            }
        }

        bool isRequired =
            source.Required
            || operation.IsWebhook
            || (outline.IsSwagger && body.Use.Kind is RecordType form && form.Fields.Exists(field => field.IsRequired));
        return new("body", new(body.Use.Kind), isRequired && !body.Use.IsNullable)
        {
            Place = "body",
            Attribute = "InBody",
            Docs = node == operation.Node ? null : node["description"]?.Text,
        };
    }

    private static string? FormField(KeyValuePair<string, OpenApiEncoding> field)
    {
        string type = BodyFormat.Bare(field.Value.ContentType?.Split(',')[0]);
        ParameterStyle style = field.Value.Style ?? ParameterStyle.Form;
        string? arguments =
            field.Value.Style is not null
                ? $"Style = ValueStyle.{(style == ParameterStyle.Cookie ? ParameterStyle.Form : style)}, Explode = {(field.Value.Explode ?? style == ParameterStyle.Form ? "true" : "false")}"
            : BodyFormat.IsJson(type) ? "Style = ValueStyle.Json"
            : type.Length > 0
            && !type.Contains('*', StringComparison.Ordinal)
            && MediaTypeHeaderValue.TryParse(type, out _)
                ? $"MediaType = {Code.Literal(type)}"
            : null;
        return arguments is null ? null : $"FormField({Code.Literal(field.Key)}, {arguments})";
    }
}
