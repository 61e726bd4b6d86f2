using System.Globalization;
using System.Text.Json.Nodes;
using Microsoft.OpenApi;

namespace Keyway.Tool.Import;

/// <summary>
/// Leads from an object of Microsoft.OpenApi's model back to the <see cref="DocumentNode"/> that it came from. Before
/// the library reads a part, the part is stamped with a number, in a field that the library passes through unchanged.
/// </summary>
internal sealed class NodeStamps
{
    private const string Extension = "x-node";
    private const int MostStamps = 2_000_000;

    private readonly List<DocumentNode> _nodes = [];

    /// <summary>Stamps the copy of an operation, a parameter, a body, a response or a link.</summary>
    public void StampPart(JsonObject copy, DocumentNode original) => copy[Extension] = Register(original);

    /// <summary>
    /// Makes an object the stand-in that the library reads in place of a JSON Schema. The stamp goes in its format, as
    /// in <c>{ "type": "string", "format": "17" }</c>.
    /// </summary>
    public void StampSchema(JsonObject standIn, DocumentNode schema)
    {
        standIn["type"] = "string";
        standIn["format"] = Register(schema).ToString(CultureInfo.InvariantCulture);
    }

    /// <summary>The node of the part that has these extensions, or null if the library made the part up.</summary>
    public DocumentNode? FindPart(IDictionary<string, IOpenApiExtension>? extensions)
    {
        if (extensions is null || !extensions.TryGetValue(Extension, out IOpenApiExtension? stamp))
        {
            return null;
        }

        return _nodes[((JsonNodeExtension)stamp).Node.GetValue<int>()];
    }

    /// <summary>The JSON Schema behind a stand-in, or null if there is no schema or the library made it up.</summary>
    public DocumentNode? FindSchema(IOpenApiSchema? standIn) =>
        standIn?.Format is { } stamp ? _nodes[int.Parse(stamp, CultureInfo.InvariantCulture)] : null;

    private int Register(DocumentNode node)
    {
        if (_nodes.Count >= MostStamps)
        {
            throw node.Fault($"With its references followed, the document has more than {MostStamps} parts.");
        }

        _nodes.Add(node);
        return _nodes.Count - 1;
    }
}
