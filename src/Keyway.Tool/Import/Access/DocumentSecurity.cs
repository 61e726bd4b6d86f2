using System.Text.Json.Nodes;

namespace Keyway.Tool.Import;

/// <summary>The document's security schemes, and which of them each operation asks for.</summary>
internal sealed class DocumentSecurity(DocumentSet documents, ImportReport report)
{
    private readonly DocumentNode? _declared = documents.Root["components"]?["securitySchemes"]
        ?? documents.Root["securityDefinitions"];

    // The schemes that operations have named. One that cannot be used is null.
    private readonly OrderedDictionary<string, SecurityScheme?> _named = [];

    /// <summary>The schemes that the operations read so far can use, by name.</summary>
    public IEnumerable<(string Name, SecurityScheme Scheme)> Used =>
        _named.Where(entry => entry.Value is not null).Select(entry => (entry.Key, entry.Value!));

    /// <summary>Gives an operation's choices. Each is a list of schemes whose credentials are sent together.</summary>
    public List<string[]> ChoicesOf(Operation operation)
    {
        // An operation's own list replaces the document's, even if it is empty.
        DocumentNode? requirements = operation.Node["security"] ?? documents.Root["security"];
        if (requirements is null)
        {
            return [];
        }

        if (!IsListOfObjects(requirements))
        {
            report.Warn(requirements, "No credentials are sent, because it is not a list of objects.");
            return [];
        }

        List<string[]> choices = [];
        foreach (DocumentNode requirement in requirements.Items)
        {
            // An empty requirement lets a caller come with no credentials, which the client does anyway.
            DocumentNode[] schemes = [.. requirement.Members];
            if (schemes.Length > 0 && Array.TrueForAll(schemes, CanBeUsed))
            {
                choices.Add(Array.ConvertAll(schemes, scheme => scheme.Key));
            }
        }

        return [.. choices.DistinctBy(choice => string.Join('\n', choice))];
    }

    private static bool IsListOfObjects(DocumentNode node) =>
        node.Json is JsonArray items && items.All(item => item is JsonObject);

    private bool CanBeUsed(DocumentNode mention)
    {
        if (!_named.TryGetValue(mention.Key, out SecurityScheme? scheme))
        {
            scheme = Read(mention);
            _named.Add(mention.Key, scheme);
        }

        return scheme is not null;
    }

    private SecurityScheme? Read(DocumentNode mention)
    {
        if (_declared?[mention.Key] is not { } declared)
        {
            report.Warn(mention, "It is not sent, because the document has no security scheme of that name.");
            return null;
        }

        SecurityScheme? scheme = SecurityScheme.Read(documents.Follow(declared));
        if (scheme is null)
        {
            report.Warn(
                declared,
                "It is no bearer token, basic authentication or API key. Set it up on the HttpClient."
            );
        }

        return scheme;
    }
}
