using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Microsoft.OpenApi;
using Microsoft.OpenApi.Reader;

namespace Keyway.Tool.Import;

/// <summary>
/// A document's operations, as Microsoft.OpenApi reads them from any version of OpenAPI into one model. The library
/// never sees the JSON Schemas, because it would drop some of what they say. <see cref="SchemaOf"/> and
/// <see cref="NodeOf"/> lead from its model back to the document.
/// </summary>
internal sealed partial class OpenApiOutline
{
    private readonly NodeStamps _stamps = new();

    public OpenApiOutline(DocumentSet documents, ImportReport report)
    {
        DocumentNode root = documents.Root;
        IsSwagger = root["openapi"] is null && root["swagger"] is not null;
        CheckVersion(root);

        JsonObject outline = new OutlineCopier(documents, IsSwagger, _stamps, report).CopyDocument();
        if (IsSwagger)
        {
            outline["swagger"] = "2.0";
        }
        else
        {
            // Every 3.x document is read as 3.2. Each minor version only adds to the one before, and documents often
            // use features that are newer than the version they state.
            outline["openapi"] = "3.2.0";
        }

        Document = Read(outline, root.File, report);
    }

    public OpenApiDocument Document { get; }

    /// <summary>Whether the document is of OpenAPI 2.0, which is also called Swagger.</summary>
    public bool IsSwagger { get; }

    /// <summary>
    /// The node of the operation, parameter, response or link that has these extensions. The copy that the library
    /// reads has an extension on each such part, whose number leads back to the node.
    /// </summary>
    public DocumentNode NodeOf(IDictionary<string, IOpenApiExtension>? extensions) => _stamps.FindPart(extensions)!;

    /// <summary>The node of a request's body. It is null for a form of OpenAPI 2.0, which is only parameters.</summary>
    public DocumentNode? NodeOfBody(IOpenApiRequestBody body) => _stamps.FindPart(body.Extensions);

    /// <summary>
    /// The JSON Schema in the document. It is null if there is none, and also for the object that the library makes of
    /// the form parameters of OpenAPI 2.0.
    /// </summary>
    public DocumentNode? SchemaOf(IOpenApiSchema? schema) => _stamps.FindSchema(schema);

    private void CheckVersion(DocumentNode root)
    {
        DocumentNode? field = root["openapi"] ?? root["swagger"];
        if (field?.Text is not { } version)
        {
            throw root.Fault(
                "It is no OpenAPI document, because it has neither an \"openapi\" nor a \"swagger\" field."
            );
        }

        bool isKnown = IsSwagger ? version is "2" or "2.0" : Version3().IsMatch(version);
        if (!isKnown)
        {
            throw field.Fault($"Version {version} is not OpenAPI 2.0 to 3.2.");
        }
    }

    private static OpenApiDocument Read(JsonObject outline, Uri file, ImportReport report)
    {
        var settings = new OpenApiReaderSettings
        {
            RuleSet = ValidationRuleSet.GetEmptyRuleSet(),
            DefaultContentType = ["application/json"],
        };
        ReadResult result = new OpenApiJsonReader().Read(outline, file, settings);
        foreach (OpenApiError error in result.Diagnostic?.Errors ?? [])
        {
            // An error in a link is only a warning, because the operation is still of use without the link. Any other
            // error ends the import.
            string place = string.IsNullOrEmpty(error.Pointer) ? "#" : error.Pointer;
            bool isInLink = place.Contains("/links/", StringComparison.Ordinal);
            if (!isInLink)
            {
                throw new ToolException($"{place}: {error.Message}");
            }

            report.Warn(place, error.Message);
        }

        return result.Document!;
    }

    [GeneratedRegex(@"^3(\.[012](\.[0-9]+)?)?\z")]
    private static partial Regex Version3();
}
