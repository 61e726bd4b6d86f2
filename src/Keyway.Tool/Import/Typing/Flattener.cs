namespace Keyway.Tool.Import;

/// <summary>Unfolds references and allOf, once for each schema.</summary>
internal sealed class Flattener(DocumentSet documents)
{
    private const int MostDepth = 200;

    private readonly Dictionary<Node, Flat?> _done = [];
    private readonly Dictionary<Node, ILookup<Node, Node>> _heirs = [];
    private int _depth;

    private Node? Components => documents.Root["components"]?["schemas"] ?? documents.Root["definitions"];

    public Flat Of(IEnumerable<Node> nodes) => Flat.Merge([.. nodes.Select(Of)]);

    public Flat Of(Node node)
    {
        if (_done.TryGetValue(node, out Flat? known))
        {
            return known ?? throw node.Fault("The schema is a part of itself, through $ref or allOf.");
        }

        _done[node] =
            ++_depth <= MostDepth
                ? null
                : throw node.Fault($"More than {MostDepth} references and allOfs follow one another.");
        Flat own = Flat.Of(node);
        Flat flat = Flat.Merge([
            .. node["$ref"] is { } reference ? [Of(documents.Target(reference, reference.Text))] : Array.Empty<Flat>(),
            .. node["allOf"]?.Items.Select(Of) ?? [],
            own,
        ]);
        _depth--;
        return _done[node] =
            flat.Named is null && node.Name is not null && node.Parent?.Key != "parameters"
                ? flat with
                {
                    Named = node,
                }
                : flat;
    }

    /// <summary>The named schemas, of the main document or beside this one, that extend it through allOf.</summary>
    public IEnumerable<Node> HeirsOf(Node named) =>
        new[] { Components, named.Parent }
            .OfType<Node>()
            .Distinct()
            .SelectMany(group =>
                (
                    _heirs.TryGetValue(group, out var known)
                        ? known
                        : _heirs[group] = group
                            .Members.Where(schema =>
                                schema["allOf"] is not null
                                || (schema["$ref"] is not null && schema.File == documents.Root.File)
                            )
                            .SelectMany(schema => Of(schema).Own.Select(ancestor => (ancestor, schema)))
                            .ToLookup(pair => pair.ancestor, pair => pair.schema)
                )[named]
            );

    public IEnumerable<(string Tag, Node Target)> Mapping(Node discriminator) =>
        (discriminator["mapping"]?.Members ?? []).Select(entry => (entry.Key, Target(entry)));

    /// <summary>What a discriminator names, by a reference or by a schema's name.</summary>
    public Node Target(Node entry) =>
        (entry.Text is { } name ? Components?[name] : null) ?? documents.Target(entry, entry.Text);
}
