using System.Text.Json.Nodes;

namespace Keyway.Tool.Import;

/// <summary>
/// Makes the copy of a document that Microsoft.OpenApi gets to read (see <see cref="OpenApiOutline"/>). The copy is one
/// file with all references followed. It has only the fields that the import uses, and those are checked on the way, so
/// that an error can name its place. Each part is stamped with a number that leads back to its place in the document
/// (see <see cref="NodeStamps"/>). Each JSON Schema is replaced by a stand-in that holds only its stamp.
/// </summary>
internal sealed class OutlineCopier(DocumentSet documents, bool isSwagger, NodeStamps stamps, ImportReport report)
{
    private const int MaxDepth = 100;

    private readonly HashSet<DocumentNode> _beingCopied = [];
    private readonly Slips _slips = new(documents, report);

    /// <summary>The kinds of object that an OpenAPI document is made of.</summary>
    private enum Part
    {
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

    public JsonObject CopyDocument()
    {
        _beingCopied.Add(documents.Root);
        _slips.MendRoot();
        var copy = new JsonObject();
        foreach (DocumentNode field in documents.Root.Members.Where(HasValue))
        {
            // Two extensions count too. x-ms-paths holds paths that differ only in their query, and x-webhooks holds
            // the webhooks of a document older than OpenAPI 3.1.
            switch (field.Key)
            {
                case "paths" or "x-ms-paths":
                    AddToSection(copy, "paths", CopyMap(field, Part.PathItem, CheckPath));
                    break;
                case "webhooks" or "x-webhooks" when !isSwagger:
                    AddToSection(copy, "webhooks", CopyMap(field, Part.PathItem));
                    break;
                case "consumes" or "produces" when isSwagger:
                    copy[field.Key] = CopyStrings(field);
                    break;
            }
        }

        return copy;
    }

    /// <summary>
    /// Adds entries to a section that two fields can fill. Of two entries with one key, the first is kept.
    /// </summary>
    private static void AddToSection(JsonObject document, string section, JsonObject entries)
    {
        if (document[section] is not JsonObject earlier)
        {
            document[section] = entries;
            return;
        }

        foreach (var (key, entry) in entries)
        {
            earlier.TryAdd(key, entry?.DeepClone());
        }
    }

    /// <summary>Copies one part of the document. The source may be a reference to the part.</summary>
    private JsonObject Copy(DocumentNode source, Part part)
    {
        DocumentNode node = documents.Follow(source);
        if (!_beingCopied.Add(node) || _beingCopied.Count > MaxDepth)
        {
            throw source.Fault("It holds itself, or nests too deeply.");
        }

        if (part is Part.PathItem or Part.Operation)
        {
            _slips.MendLists(node);
        }

        IEnumerable<DocumentNode> fields = node.Members;
        if (part == Part.PathItem && source != node)
        {
            // A path item's own operations stand beside those that it refers to.
            fields = fields.Concat(source.Members);
        }

        var copy = new JsonObject();
        foreach (DocumentNode field in fields.Where(HasValue))
        {
            if (WarningFor(field, part) is { } warning)
            {
                report.Warn(field, warning);
            }

            if (CopyField(field, part) is { } value)
            {
                copy[field.Key] = value;
            }
        }

        Complete(copy, node, part);
        _beingCopied.Remove(node);
        return copy;
    }

    private void Complete(JsonObject copy, DocumentNode original, Part part)
    {
        if (part == Part.Parameter)
        {
            CheckParameter(original);

            // In OpenAPI 2.0 a parameter is its own schema, unless it is the body.
            if (isSwagger && original["in"]!.Text != "body")
            {
                stamps.StampSchema(copy, original);
            }
        }

        // If an encoding has no style, Microsoft.OpenApi ignores its "explode". So the default style is spelled out.
        if (part == Part.Encoding && (copy.ContainsKey("explode") || copy.ContainsKey("allowReserved")))
        {
            copy.TryAdd("style", "form");
        }

        if (part is Part.Operation or Part.Parameter or Part.Body or Part.Response or Part.Link)
        {
            stamps.StampPart(copy, original);
        }
    }

    /// <summary>The warning for a field that would change what travels, but that the import does not use.</summary>
    private static string? WarningFor(DocumentNode field, Part owner) =>
        (owner, field.Key) switch
        {
            (Part.Parameter, "allowEmptyValue") when field.IsTrue =>
                "\"allowEmptyValue\" is ignored. Only an empty string is sent as an empty value.",
            (Part.Encoding, "headers") => "The headers of a part are not sent.",
            (Part.MediaType, "prefixEncoding" or "itemEncoding")
            or (Part.Encoding, "encoding" or "prefixEncoding" or "itemEncoding") =>
                $"\"{field.Key}\" is ignored, so the parts are not encoded as it says.",
            (Part.Link, "server") => "The link's server is ignored. Its call goes where the dispatcher sends it.",
            _ => null,
        };

    /// <summary>Copies one field of a part. It returns null for a field that the import has no use for.</summary>
    private JsonNode? CopyField(DocumentNode field, Part owner) =>
        owner switch
        {
            Part.PathItem => CopyPathItemField(field),
            Part.Operation => CopyOperationField(field),
            Part.Parameter => CopyParameterField(field),
            Part.Body => CopyBodyField(field),
            Part.Response => CopyResponseField(field),
            Part.MediaType => CopyMediaTypeField(field),
            Part.Encoding => CopyEncodingField(field),
            Part.Link => CopyLinkField(field),
            Part.Callback when !field.IsExtension => Copy(field, Part.PathItem),
            _ => null,
        };

    private JsonNode? CopyPathItemField(DocumentNode field) =>
        field.Key switch
        {
            "get" or "put" or "post" or "delete" or "options" or "head" or "patch" => Copy(field, Part.Operation),
            "trace" or "query" when !isSwagger => Copy(field, Part.Operation),
            "additionalOperations" when !isSwagger => CopyMap(field, Part.Operation, CheckVerb),
            "parameters" => CopyParameters(field),
            "$ref" or "summary" or "description" or "servers" => null,
            _ when field.IsExtension => null,
            _ => throw field.Fault("It is no field of a path, and no HTTP method that this version of OpenAPI has."),
        };

    private JsonNode? CopyOperationField(DocumentNode field) =>
        field.Key switch
        {
            "operationId" => RequireText(field),
            "parameters" => CopyParameters(field),
            "responses" => CopyMap(field, Part.Response),
            "requestBody" when !isSwagger => Copy(field, Part.Body),
            "callbacks" when !isSwagger => CopyMap(field, Part.Callback),
            "consumes" or "produces" when isSwagger => CopyStrings(field),
            _ => null,
        };

    private JsonNode? CopyParameterField(DocumentNode field) =>
        field.Key switch
        {
            "name" or "in" => RequireText(field),
            "required" => RequireBoolean(field),
            "schema" => StandInFor(field),
            "content" when !isSwagger => CopyMap(field, Part.MediaType),
            "style" when !isSwagger => RequireText(field),
            "explode" when !isSwagger => RequireBoolean(field),
            _ => null,
        };

    private JsonNode? CopyBodyField(DocumentNode field) =>
        field.Key switch
        {
            "required" => RequireBoolean(field),
            "content" => CopyMap(field, Part.MediaType),
            _ => null,
        };

    private JsonNode? CopyResponseField(DocumentNode field) =>
        field.Key switch
        {
            "content" when !isSwagger => CopyMap(field, Part.MediaType),
            "links" when !isSwagger => CopyMap(field, Part.Link),
            "schema" when isSwagger => StandInFor(field),
            _ => null,
        };

    private JsonObject? CopyMediaTypeField(DocumentNode field) =>
        field.Key switch
        {
            "schema" => StandInFor(field),
            "encoding" => CopyMap(field, Part.Encoding),
            _ => null,
        };

    private static JsonNode? CopyEncodingField(DocumentNode field) =>
        field.Key switch
        {
            "contentType" or "style" => RequireText(field),
            "explode" => RequireBoolean(field),
            "allowReserved" when field.IsTrue => true,
            _ => null,
        };

    private static JsonNode? CopyLinkField(DocumentNode field) =>
        field.Key switch
        {
            "operationId" or "operationRef" => RequireText(field),
            "parameters" or "requestBody" => field.Json!.DeepClone(),
            _ => null,
        };

    /// <summary>Copies an object whose members are all parts of one kind, such as the responses by status.</summary>
    private JsonObject CopyMap(DocumentNode map, Part part, Action<DocumentNode>? checkKey = null)
    {
        // Members that start with x- are extensions, and are skipped. But among encodings and links, the key is the
        // name of a form's field or of a link, which may well start with x-.
        bool mayHaveExtensions = part is not (Part.Encoding or Part.Link);
        var copy = new JsonObject();
        foreach (DocumentNode entry in _slips.MembersOf(map))
        {
            if (mayHaveExtensions && entry.IsExtension)
            {
                continue;
            }

            checkKey?.Invoke(entry);
            copy.Add(entry.Key, Copy(entry, part));
        }

        return copy;
    }

    private JsonArray CopyParameters(DocumentNode list) => [.. list.Items.Select(item => Copy(item, Part.Parameter))];

    private static JsonArray CopyStrings(DocumentNode list) => [.. list.Items.Select(item => (JsonNode?)item.Text)];

    private JsonObject StandInFor(DocumentNode schema)
    {
        var standIn = new JsonObject();
        stamps.StampSchema(standIn, schema);
        return standIn;
    }

    private static bool HasValue(DocumentNode field) => field.Json is not null;

    private static string RequireText(DocumentNode field) => field.Text ?? throw field.Fault("It must be a string.");

    private static bool RequireBoolean(DocumentNode field) =>
        field.Text switch
        {
            "true" => true,
            "false" => false,
            _ => throw field.Fault("It must be true or false."),
        };

    private static void CheckPath(DocumentNode pathItem)
    {
        if (!pathItem.Key.StartsWith('/'))
        {
            throw pathItem.Fault("A path must start with a slash.");
        }
    }

    private static void CheckVerb(DocumentNode operation)
    {
        if (operation.Key.Length < 2 || !operation.Key.All(char.IsAsciiLetter))
        {
            throw operation.Fault("It is no HTTP method.");
        }
    }

    private void CheckParameter(DocumentNode parameter)
    {
        bool hasKnownLocation = parameter["in"]?.Text switch
        {
            "path" or "query" or "header" => true,
            "body" or "formData" => isSwagger,
            "cookie" or "querystring" => !isSwagger,
            _ => false,
        };
        if (parameter["name"]?.Text is null || !hasKnownLocation)
        {
            throw parameter.Fault("A parameter needs a \"name\", and an \"in\" that says where it goes.");
        }
    }
}
