using System.Globalization;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Microsoft.OpenApi;
using Microsoft.OpenApi.Reader;

namespace Keyway.Tool.Import;

/// <summary>
/// A document's operations, as Microsoft.OpenApi reads them from any version. It is given one file with the references
/// followed, in which each part is stamped with its <see cref="Node"/> and each JSON Schema is only that stamp.
/// </summary>
internal sealed partial class Outline
{
    public const string Stamp = "x-node";
    private const int MostParts = 2_000_000;

    private readonly DocumentSet _documents;
    private readonly Report _report;
    private readonly List<Node> _nodes = [];
    private readonly HashSet<Node> _open = [];

    public Outline(DocumentSet documents, Report report)
    {
        (_documents, _report) = (documents, report);
        Node root = documents.Root;
        IsSwagger = root["openapi"] is null && root["swagger"] is not null;
        string version = (root["openapi"] ?? root["swagger"])?.Text
            ?? throw root.Fault(
                "It is no OpenAPI document, because it has neither an \"openapi\" nor a \"swagger\" field."
            );
        if (!(IsSwagger ? version is "2" or "2.0" : Version3().IsMatch(version)))
        {
            throw (root["openapi"] ?? root["swagger"])!.Fault($"Version {version} is not OpenAPI 2.0 to 3.2.");
        }

        // Each minor version only adds to the one before, and documents often use what is newer than they claim.
        JsonObject outline = Copy(root, Part.Document);
        outline[IsSwagger ? "swagger" : "openapi"] = IsSwagger ? "2.0" : "3.2.0";
        ReadResult read = new OpenApiJsonReader().Read(
            outline,
            root.File,
            new() { RuleSet = ValidationRuleSet.GetEmptyRuleSet(), DefaultContentType = ["application/json"] }
        );
        foreach (OpenApiError error in read.Diagnostic?.Errors ?? [])
        {
            string place = error.Pointer is { Length: > 0 } pointer ? pointer : "#";
            if (!place.Contains("/links/", StringComparison.Ordinal))
            {
                throw new ToolException($"{place}: {error.Message}");
            }

            report.Warn(place, error.Message);
        }

        Document = read.Document!;
    }

    private enum Part
    {
        Document,
        PathItem,
        Operation,
        Parameter,
        Body,
        Response,
        MediaType,
        Encoding,
        Link,
        Callback,
    }

    public OpenApiDocument Document { get; }

    public bool IsSwagger { get; }

    public Node NodeOf(IDictionary<string, IOpenApiExtension>? extensions) =>
        _nodes[((JsonNodeExtension)extensions![Stamp]).Node.GetValue<int>()];

    /// <summary>Null for the object that the reader makes of the form parameters of OpenAPI 2.0.</summary>
    public Node? SchemaOf(IOpenApiSchema? schema) =>
        schema?.Format is { } stamp ? _nodes[int.Parse(stamp, CultureInfo.InvariantCulture)] : null;

    private JsonObject Copy(Node source, Part part)
    {
        Node node = part == Part.Document ? source : _documents.Follow(source);
        if (!_open.Add(node) || _open.Count > 100)
        {
            throw source.Fault("It holds itself, or nests too deeply.");
        }

        // A path item's own operations stand beside those that it refers to.
        var copy = new JsonObject();
        foreach (
            Node member in node
                .Members.Concat(part == Part.PathItem && source != node ? source.Members : [])
                .Where(member => member.Json is not null)
        )
        {
            if (CopyMember(member, part) is { } value)
            {
                // Webhooks before version 3.1, and paths that differ only in their query, stand in extensions.
                string key =
                    part != Part.Document
                        ? member.Key
                        : member.Key switch
                        {
                            "x-webhooks" => "webhooks",
                            "x-ms-paths" => "paths",
                            var plain => plain,
                        };
                copy[key] =
                    part == Part.Document && copy[key] is JsonObject earlier
                        ? new JsonObject(
                            earlier
                                .Concat(value.AsObject())
                                .DistinctBy(pair => pair.Key)
                                .Select(pair => KeyValuePair.Create(pair.Key, pair.Value?.DeepClone()))
                        )
                        : value;
            }
        }

        if (
            part == Part.Parameter
            && (
                node["name"]?.Text is null
                || !(
                    node["in"]?.Text is "path" or "query" or "header"
                    || (
                        IsSwagger
                            ? node["in"]?.Text is "body" or "formData"
                            : node["in"]?.Text is "cookie" or "querystring"
                    )
                )
            )
        )
        {
            throw node.Fault("A parameter needs a \"name\", and an \"in\" that says where it goes.");
        }

        // In OpenAPI 2.0 a parameter is its own schema.
        if (part == Part.Parameter && IsSwagger && node["in"]!.Text != "body")
        {
            (copy["type"], copy["format"]) = ("string", Register(node).ToString(CultureInfo.InvariantCulture));
        }

        // The reader says that an encoding with no style is not exploded, whatever the document says.
        if (part == Part.Encoding && copy.ContainsKey("explode"))
        {
            copy.TryAdd("style", "form");
        }

        if (part is Part.Operation or Part.Parameter or Part.Body or Part.Response or Part.Link)
        {
            copy[Stamp] = Register(node);
        }

        _open.Remove(node);
        return copy;
    }

    /// <summary>Null for what the import has no use for.</summary>
    private JsonNode? CopyMember(Node member, Part part) =>
        (part, member.Key) switch
        {
            (Part.Document, "paths" or "x-ms-paths") => Map(member, Part.PathItem, path =>
                path.Key.StartsWith('/') ? true : throw path.Fault("A path must start with a slash.")
            ),
            (Part.Document, "webhooks" or "x-webhooks") when !IsSwagger => Map(member, Part.PathItem),
            (Part.PathItem, "get" or "put" or "post" or "delete" or "options" or "head" or "patch") => Copy(
                member,
                Part.Operation
            ),
            (Part.PathItem, "trace" or "query") when !IsSwagger => Copy(member, Part.Operation),
            (Part.PathItem, "additionalOperations") when !IsSwagger => Map(member, Part.Operation, verb =>
                verb.Key.Length > 1 && verb.Key.All(char.IsAsciiLetter)
                    ? true
                    : throw verb.Fault("It is no HTTP method.")
            ),
            (
                Part.PathItem,
                not ("$ref" or "summary" or "description" or "servers" or "parameters" or ['x', '-', ..])
            ) => throw member.Fault("It is no field of a path, and no HTTP method that this version of OpenAPI has."),
            (Part.PathItem or Part.Operation, "parameters") => new JsonArray([
                .. member.Items.Select(item => Copy(item, Part.Parameter)),
            ]),
            (Part.Operation, "requestBody") when !IsSwagger => Copy(member, Part.Body),
            (Part.Operation, "responses") => Map(member, Part.Response),
            (Part.Operation, "callbacks") when !IsSwagger => Map(member, Part.Callback),
            (Part.Callback, not ['x', '-', ..]) => Copy(member, Part.PathItem),
            (Part.Parameter or Part.Body or Part.Response, "content") when !IsSwagger => Map(member, Part.MediaType),
            (Part.Response, "links") when !IsSwagger => Map(member, Part.Link),
            (Part.MediaType, "encoding") => Map(member, Part.Encoding),
            (Part.MediaType or Part.Parameter, "schema")
            or (Part.Response, "schema") when part != Part.Response || IsSwagger => new JsonObject
            {
                ["type"] = "string",
                ["format"] = Register(member).ToString(CultureInfo.InvariantCulture),
            },
            (Part.Document or Part.Operation, "consumes" or "produces") when IsSwagger => new JsonArray([
                .. member.Items.Select(item => (JsonNode?)item.Text),
            ]),
            (Part.Parameter or Part.Encoding, "style") when !IsSwagger => member.Text
                ?? throw member.Fault("It must be a string."),
            (Part.Parameter or Part.Encoding, "explode")
            or (Part.Parameter or Part.Body, "required") when !IsSwagger || member.Key == "required" => member.Text
                is "true"
                    or "false"
                ? member.IsTrue
                : throw member.Fault("It must be true or false."),
            (Part.MediaType, "itemSchema") => Unread(member),
            (Part.Link, "parameters" or "requestBody") => member.Json!.DeepClone(),


            (Part.Parameter, "name" or "in")
            or
            (Part.Operation or Part.Link, "operationId")
            or
            (Part.Link, "operationRef")
            or (Part.Encoding, "contentType") => member.Text ?? throw member.Fault("It must be a string."),
            _ => null,
        };

    private JsonNode? Unread(Node itemSchema)
    {
        _report.Warn(itemSchema, "The items are not typed. The body is read whole, as a file or a string.");
        return null;
    }

    private JsonObject Map(Node map, Part part, Func<Node, bool>? check = null) =>
        new(
            map.Members.Where(member =>
                    (part is Part.Encoding or Part.Link || !member.Key.StartsWith("x-", StringComparison.Ordinal))
                    && check?.Invoke(member) != false
                )
                .Select(member => KeyValuePair.Create<string, JsonNode?>(member.Key, Copy(member, part)))
        );

    private int Register(Node node)
    {
        _nodes.Add(node);
        return _nodes.Count <= MostParts
            ? _nodes.Count - 1
            : throw node.Fault($"With its references followed, the document has more than {MostParts} parts.");
    }

    [GeneratedRegex(@"^3(\.[012](\.[0-9]+)?)?\z")]
    private static partial Regex Version3();
}
