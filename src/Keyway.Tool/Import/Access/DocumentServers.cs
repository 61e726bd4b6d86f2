using System.Text.Json.Nodes;

namespace Keyway.Tool.Import;

/// <summary>Finds the address that a client calls by default.</summary>
internal static class DocumentServers
{
    /// <summary>The document's first server, or null if it names none with an absolute address.</summary>
    public static string? OfDocument(DocumentNode document)
    {
        // OpenAPI 2.0 has one host, and later versions have a list of servers.
        if (document["host"]?.Text is not { } host)
        {
            return FirstOf(document["servers"]);
        }

        bool hasOnlyHttp =
            document["schemes"]?.Json is JsonArray schemes
            && schemes.Any(scheme => scheme?.ToString() == "http")
            && !schemes.Any(scheme => scheme?.ToString() == "https");
        return IfAbsolute($"{(hasOnlyHttp ? "http" : "https")}://{host}{document["basePath"]?.Text}");
    }

    /// <summary>The server that an operation or its path has in place of the document's, or null.</summary>
    public static string? OfOperation(Operation operation) =>
        FirstOf(operation.Node["servers"]) ?? FirstOf(operation.Node.Parent?["servers"]);

    private static string? FirstOf(DocumentNode? servers)
    {
        if (servers?["0"] is not { } server || server["url"]?.Text is not { } address)
        {
            return null;
        }

        IEnumerable<DocumentNode> variables = server["variables"] is { Json: JsonObject } listed ? listed.Members : [];
        foreach (DocumentNode variable in variables.Where(variable => variable["default"]?.Text is not null))
        {
            address = address.Replace($"{{{variable.Key}}}", variable["default"]!.Text, StringComparison.Ordinal);
        }

        return IfAbsolute(address);
    }

    // An address such as /v1 depends on where the document was served, and one with {braces} lacks a value.
    private static string? IfAbsolute(string address)
    {
        bool isHttp = Uri.TryCreate(address, UriKind.Absolute, out Uri? parsed) && parsed.Scheme is "http" or "https";
        return isHttp && !address.Contains('{', StringComparison.Ordinal) ? address : null;
    }
}
