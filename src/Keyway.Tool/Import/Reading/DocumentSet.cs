using System.Text.Json.Nodes;

namespace Keyway.Tool.Import;

/// <summary>The main document and the files that it refers to. It finds the value behind a <c>$ref</c>.</summary>
internal sealed class DocumentSet
{
    private const int MostHops = 100;

    private readonly DocumentLoader _files;
    private readonly Dictionary<(Uri File, string Reference), DocumentNode> _targets = [];
    private readonly Dictionary<DocumentNode, Dictionary<string, DocumentNode>> _schemasByIdInFile = [];

    public DocumentSet(string path, bool allowRemote)
    {
        _files = new DocumentLoader(path, allowRemote);
        NameSchemasInOtherFiles();
    }

    /// <summary>The root of the main document.</summary>
    public DocumentNode Root => _files.Main;

    /// <summary>The section of the main document that holds its named schemas, in OpenAPI 3 or 2.0.</summary>
    public DocumentNode? NamedSchemas => Root["components"]?["schemas"] ?? Root["definitions"];

    /// <summary>Follows a chain of references to its end. A value that is no reference gives itself.</summary>
    public DocumentNode Follow(DocumentNode node)
    {
        DocumentNode target = node;
        int hops = 0;
        while (target["$ref"] is { } reference)
        {
            hops++;
            if (hops > MostHops)
            {
                throw node.Fault("The reference leads back to itself.");
            }

            target = Resolve(reference, reference.Text);
        }

        return target;
    }

    /// <summary>Finds the value that one reference names, such as <c>pet.yaml#/properties/id</c>.</summary>
    /// <param name="from">Where the reference stands. A relative address starts from this node's file.</param>
    /// <param name="reference">The text of the reference.</param>
    public DocumentNode Resolve(DocumentNode from, string? reference)
    {
        if (reference is null)
        {
            throw from.Fault("A reference must be a string.");
        }

        if (_targets.TryGetValue((from.File, reference), out DocumentNode? known))
        {
            return known;
        }

        string[] addressAndFragment = reference.Split('#', 2);
        string fragment = Uri.UnescapeDataString(addressAndFragment.ElementAtOrDefault(1) ?? "");
        DocumentNode start = FindAddress(from, addressAndFragment[0]);
        if (FindFragment(start, fragment) is not { } target)
        {
            throw from.Fault($"The reference {reference} leads to nothing.");
        }

        _targets[(from.File, reference)] = target;
        return target;
    }

    /// <summary>A fragment is a JSON Pointer, or else the name of an <c>$anchor</c>.</summary>
    private static DocumentNode? FindFragment(DocumentNode start, string fragment)
    {
        bool isPointer = fragment.Length == 0 || fragment.StartsWith('/');
        if (!isPointer)
        {
            return ObjectsWithin(start).FirstOrDefault(node => node["$anchor"]?.Text == fragment);
        }

        DocumentNode? target = start;
        foreach (string step in JsonPointer.Steps(fragment))
        {
            target = target?[step];
        }

        return target;
    }

    private static IEnumerable<DocumentNode> ObjectsWithin(DocumentNode node) =>
        node.Json is JsonObject ? node.Members.SelectMany(ObjectsWithin).Prepend(node) : [];

    /// <summary>
    /// Gives a schema in another file the name under which the main document lists it. With
    /// <c>Pet: { $ref: animal.yaml }</c>, the schema in animal.yaml is named Pet.
    /// </summary>
    private void NameSchemasInOtherFiles()
    {
        foreach (DocumentNode schema in NamedSchemas?.Members ?? [])
        {
            if (schema["$ref"]?.Text is { Length: > 0 } reference && !reference.StartsWith('#'))
            {
                Follow(schema).Alias ??= schema.Key;
            }
        }
    }

    /// <summary>An address is empty for the same file, or else is a schema's <c>$id</c> or another file.</summary>
    private DocumentNode FindAddress(DocumentNode from, string address)
    {
        DocumentNode ownFile = _files.RootAbove(from);
        if (address.Length == 0)
        {
            return ownFile;
        }

        return SchemasById(ownFile).GetValueOrDefault(address) ?? _files.Load(from, address);
    }

    /// <summary>The schemas of a file by their <c>$id</c>, exactly as it is spelled.</summary>
    private Dictionary<string, DocumentNode> SchemasById(DocumentNode file)
    {
        if (_schemasByIdInFile.TryGetValue(file, out var known))
        {
            return known;
        }

        Dictionary<string, DocumentNode> schemas = [];
        foreach (DocumentNode node in ObjectsWithin(file))
        {
            if (node["$id"]?.Text is { } id)
            {
                schemas.TryAdd(id, node);
            }
        }

        _schemasByIdInFile[file] = schemas;
        return schemas;
    }
}
