namespace Keyway.Tool.Import;

/// <summary>Unfolds references and allOf, once for each schema.</summary>
internal sealed class Flattener(DocumentSet documents)
{
    private const int MostDepth = 200;

    private readonly Dictionary<Node, Flat?> _done = [];
    private int _depth;

    /// <summary>For each named schema, those that extend it through allOf.</summary>
    private ILookup<Node, Node> Heirs => field ??= ((documents.Root["components"]?["schemas"] ?? documents.Root["definitions"])?.Members ?? [])
        .Where(named => named["allOf"] is not null)
        .SelectMany(named => Of(named).Own.Where(ancestor => ancestor != named).Select(ancestor => (ancestor, named)))
        .ToLookup(pair => pair.ancestor, pair => pair.named);

    public Flat Of(IEnumerable<Node> nodes) => Flat.Merge([.. nodes.Select(Of)]);

    public Flat Of(Node node)
    {
        if (_done.TryGetValue(node, out Flat? known))
        {
            return known ?? throw node.Fault("The schema is a part of itself, through $ref or allOf.");
        }

        _done[node] = ++_depth <= MostDepth ? null : throw node.Fault($"More than {MostDepth} references and allOfs follow one another.");
        Flat own = Flat.Of(node);
        Flat flat = Flat.Merge([.. node["$ref"] is { } reference ? [Of(documents.Target(reference, reference.Text))] : Array.Empty<Flat>(), .. node["allOf"]?.Items.Select(Of) ?? [], own]);
        _depth--;
        return _done[node] = flat.Named is null && node.Name is not null && node.Parent?.Key != "parameters" ? flat with { Named = node } : flat;
    }

    public IEnumerable<Node> HeirsOf(Node named) => Heirs[named];

    /// <summary>The entries of a discriminator's mapping, whose values are references or the names of schemas.</summary>
    public IEnumerable<(string Tag, Node Target)> Mapping(Node discriminator) => (discriminator["mapping"]?.Members ?? []).Select(entry =>
        (entry.Key, (entry.Text is { } name ? documents.Root["components"]?["schemas"]?[name] : null) ?? documents.Target(entry, entry.Text)));
}
