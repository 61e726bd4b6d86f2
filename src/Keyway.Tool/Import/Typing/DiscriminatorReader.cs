namespace Keyway.Tool.Import;

/// <summary>
/// Reads OpenAPI's discriminators. A discriminator names the property whose value, the tag, says which schema an object
/// has. It stands beside a <c>oneOf</c>, or on a parent schema that its heirs extend through <c>allOf</c>.
/// </summary>
internal sealed class DiscriminatorReader(DocumentSet documents, SchemaUnfolder unfolder)
{
    private readonly Dictionary<DocumentNode, ILookup<DocumentNode, DocumentNode>> _heirsInSection = [];

    /// <summary>
    /// The discriminator beside a <c>oneOf</c> or <c>anyOf</c> (the choice), or else that of a parent which all
    /// branches share.
    /// </summary>
    public static DocumentNode? FindFor(SchemaFacet choice, ChoiceBranch[] branches)
    {
        if (choice.Node.Parent!["discriminator"] is { } besideChoice)
        {
            return besideChoice;
        }

        DocumentNode?[] inherited = [.. branches.Select(branch => branch.Whole.Keyword("discriminator")).Distinct()];
        return inherited is [var shared] ? shared : null;
    }

    /// <summary>The schemas that extend a named schema which has, or inherits, a discriminator.</summary>
    public UnfoldedSchema[] HeirsOf(UnfoldedSchema parent)
    {
        DocumentNode? named = parent.NamedSource;
        if (named is null || parent.HasChoice || parent.Keyword("discriminator") is not { } discriminator)
        {
            return [];
        }

        // Say that Dog inherits its discriminator from Pet. The mapping then also lists Cat, which is no heir of Dog.
        // So under an inherited discriminator, a candidate must really extend the parent.
        bool ownsDiscriminator = discriminator.Parent == named;
        return SchemasThatExtend(named)
            .Union(MappingOf(discriminator).Select(TargetOf))
            .Select(unfolder.Unfold)
            .Where(candidate => candidate.NamedSource != named)
            .Where(candidate => ownsDiscriminator || candidate.Includes(parent))
            .ToArray();
    }

    /// <summary>The tag by which a discriminator names a branch, or null if it does not name the branch.</summary>
    public UnionTag? TagOf(ChoiceBranch branch, DocumentNode? discriminator)
    {
        // In OpenAPI 2.0 the discriminator is just the property's name.
        string? property = discriminator?.Text ?? discriminator?["propertyName"]?.Text;
        if (discriminator is null || property is null)
        {
            return null;
        }

        // The default branch has no tag, so that it takes the values whose tag no other branch has.
        if (discriminator["defaultMapping"] is { } defaultEntry && LeadsTo(defaultEntry, branch.Own))
        {
            return null;
        }

        IEnumerable<DocumentNode> ownEntries = MappingOf(discriminator).Where(entry => LeadsTo(entry, branch.Own));
        string[] mappedTags = [.. ownEntries.Select(entry => entry.Key)];
        if (mappedTags.Length > 0)
        {
            return new UnionTag(property, mappedTags);
        }

        return ImpliedTag(branch, property) is { } tag ? new UnionTag(property, [tag]) : null;
    }

    /// <summary>
    /// The value of the last of these properties that allows only one value, if any does. Inherited properties are
    /// listed first, so the last is from the most specific schema.
    /// </summary>
    public string? LastConstantAmong(IEnumerable<DocumentNode> properties) =>
        properties.Select(property => unfolder.Unfold(property).SoleValue()).LastOrDefault(value => value is not null);

    /// <summary>
    /// The tag of a branch that the mapping does not list. It is the value of Microsoft's extension, or else the one
    /// value that the tag's property allows, or else the schema's name, which is OpenAPI's default.
    /// </summary>
    private string? ImpliedTag(ChoiceBranch branch, string tagProperty)
    {
        DocumentNode? named = branch.Own.NamedSource;
        if (named?["x-ms-discriminator-value"]?.Text is { } stated)
        {
            return stated;
        }

        IEnumerable<DocumentNode> tagSchemas = branch.Whole.Properties.Where(property => property.Key == tagProperty);
        return LastConstantAmong(tagSchemas) ?? named?.Name;
    }

    /// <summary>The entries of a mapping. The key of each is a tag, and its value names a schema.</summary>
    private static IEnumerable<DocumentNode> MappingOf(DocumentNode discriminator) =>
        discriminator["mapping"]?.Members ?? [];

    /// <summary>An entry of a mapping gives its schema by name, or by a reference.</summary>
    private DocumentNode TargetOf(DocumentNode entry)
    {
        DocumentNode? byName = entry.Text is { } name ? documents.NamedSchemas?[name] : null;
        return byName ?? documents.Resolve(entry, entry.Text);
    }

    /// <summary>Whether an entry of a mapping names the schema of this branch.</summary>
    private bool LeadsTo(DocumentNode entry, UnfoldedSchema branch)
    {
        DocumentNode target = TargetOf(entry);

        // Two schemas with no name would pass the last test, as both names are null. So a branch with no name must also
        // be built from the target, through $ref or allOf.
        if (branch.NamedSource is null && !branch.Sources.Contains(target))
        {
            return false;
        }

        return unfolder.Unfold(target).NamedSource == branch.NamedSource;
    }

    /// <summary>Looks among the main document's named schemas, and among those that stand beside the parent.</summary>
    private IEnumerable<DocumentNode> SchemasThatExtend(DocumentNode parent)
    {
        DocumentNode?[] sections = [documents.NamedSchemas, parent.Parent];
        return sections.OfType<DocumentNode>().Distinct().SelectMany(section => HeirsByAncestor(section)[parent]);
    }

    /// <summary>For a section such as <c>components/schemas</c>, lists the schemas that extend each schema.</summary>
    private ILookup<DocumentNode, DocumentNode> HeirsByAncestor(DocumentNode section)
    {
        if (_heirsInSection.TryGetValue(section, out var known))
        {
            return known;
        }

        List<(DocumentNode Ancestor, DocumentNode Heir)> pairs = [];
        foreach (DocumentNode heir in section.Members.Where(MayExtendAnother))
        {
            // KeywordFacets are the schemas that shape the heir through $ref and allOf, at any depth. They can include
            // the heir itself, which HeirsOf leaves out.
            pairs.AddRange(unfolder.Unfold(heir).KeywordFacets.Select(ancestor => (ancestor, heir)));
        }

        ILookup<DocumentNode, DocumentNode> heirs = pairs.ToLookup(pair => pair.Ancestor, pair => pair.Heir);
        _heirsInSection[section] = heirs;
        return heirs;
    }

    private bool MayExtendAnother(DocumentNode schema)
    {
        bool isReferenceInMainDocument = schema["$ref"] is not null && schema.File == documents.Root.File;
        return schema["allOf"] is not null || isReferenceInMainDocument;
    }
}
