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

    /// <summary>
    /// Gives the branches as the discriminator sees them. A nested choice whose own branches the mapping names gives
    /// way to those. Two names for one schema become two schemas.
    /// </summary>
    public ChoiceBranch[] CasesAmong(ChoiceBranch[] branches, DocumentNode? discriminator)
    {
        if (discriminator is null)
        {
            return branches;
        }

        ChoiceBranch[] cases = [.. branches.SelectMany(branch => MappedLeaves(branch, discriminator))];
        ILookup<DocumentNode?, ChoiceBranch> bySchema = cases.ToLookup(branch => branch.Own.NamedSource);
        return Array.ConvertAll(cases, branch =>
            bySchema[branch.Own.NamedSource].Count() > 1 ? UnderItsAlias(branch) : branch
        );
    }

    /// <summary>The tag by which a discriminator names a branch, or null if it does not name the branch.</summary>
    public UnionTag? TagOf(ChoiceBranch branch, DocumentNode? discriminator)
    {
        if (TagOfSchema(branch, discriminator) is not { } tag)
        {
            return null;
        }

        // A branch that is a parent is a union of its heirs, so it also stands for their tags.
        IEnumerable<UnionTag?> heirs = HeirsOf(branch.Whole).Select(heir => TagOfHeir(heir, discriminator));
        return tag with { Values = [.. tag.Values.Union(heirs.SelectMany(heir => heir?.Values ?? []))] };
    }

    /// <summary>The tag by which a parent's discriminator names one heir, or null if it does not name the heir.</summary>
    public UnionTag? TagOfHeir(UnfoldedSchema heir, DocumentNode? discriminator) =>
        TagOfSchema(new ChoiceBranch(Own: heir, Whole: heir), discriminator);

    /// <summary>
    /// The value of the last of these properties that allows only one value, if any does. Inherited properties are
    /// listed first, so the last is from the most specific schema.
    /// </summary>
    public string? LastConstantAmong(IEnumerable<DocumentNode> properties) =>
        properties.Select(property => unfolder.Unfold(property).SoleValue()).LastOrDefault(value => value is not null);

    // In OpenAPI 2.0 the discriminator is just the property's name.
    private static string? PropertyOf(DocumentNode? discriminator) =>
        discriminator?.Text ?? discriminator?["propertyName"]?.Text;

    /// <summary>For <c>Above: { $ref: Limit }</c>, makes the branch a schema of its own that is named Above.</summary>
    private static ChoiceBranch UnderItsAlias(ChoiceBranch branch)
    {
        DocumentNode? alias = branch.Own.Sources.LastOrDefault(source => source.Name is not null);
        if (alias is null || branch.Own.NamedSource is null || alias == branch.Own.NamedSource)
        {
            return branch;
        }

        var facet = new SchemaFacet(alias, IsChoice: false);
        UnfoldedSchema own = branch.Own with { Facets = [.. branch.Own.Facets, facet], NamedSource = alias };
        return new ChoiceBranch(own, UnfoldedSchema.Merge([branch.Whole, own]));
    }

    private ChoiceBranch[] MappedLeaves(ChoiceBranch branch, DocumentNode discriminator)
    {
        if (!branch.Own.HasChoice || MappedTags(branch, discriminator).Length > 0)
        {
            return [branch];
        }

        ChoiceBranch[] leaves = [.. LeavesOf(branch, visited: []).Select(leaf => leaf.Branch)];
        return leaves.Any(leaf => MappedTags(leaf, discriminator).Length > 0) ? leaves : [branch];
    }

    /// <summary>The branches within a branch that is itself a choice, at any depth. Any other branch gives itself.</summary>
    private List<Leaf> LeavesOf(ChoiceBranch branch, HashSet<SchemaFacet> visited, DocumentNode? nearest = null)
    {
        // A branch can inherit the very choice that lists it, which does not make it a choice.
        SchemaFacet[] choices = [.. branch.Own.Facets.Where(facet => facet.IsChoice && !IsListedBy(facet, branch.Own))];
        if (choices is not [var choice, ..])
        {
            return [new Leaf(branch, nearest)];
        }

        if (!visited.Add(choice))
        {
            return [];
        }

        DocumentNode? discriminator = choice.Node.Parent!["discriminator"] ?? nearest;
        ChoiceBranch[] inner = ChoiceBranch.AllOf(branch.Whole, choice, choice.Node.Items.Select(unfolder.Unfold));
        return [.. inner.SelectMany(each => LeavesOf(each, visited, discriminator))];
    }

    private bool IsListedBy(SchemaFacet choice, UnfoldedSchema schema) =>
        choice.Node.Items.Select(unfolder.Unfold).Any(entry => entry.Facets.Contains(choice) && schema.Includes(entry));

    private UnionTag? TagOfSchema(ChoiceBranch branch, DocumentNode? discriminator)
    {
        if (discriminator is null || PropertyOf(discriminator) is not { } property)
        {
            return null;
        }

        // The default branch has no tag, so that it takes the values whose tag no other branch has.
        if (discriminator["defaultMapping"] is { } defaultEntry && LeadsTo(defaultEntry, branch.Own))
        {
            return null;
        }

        string[] values = StatedTags(branch, discriminator, property);
        bool isMapped = MappedTags(branch, discriminator).Length > 0;
        if (branch.Own.NamedSource?.Name is { } name && !isMapped && values.Length != 1)
        {
            IEnumerable<Leaf> leaves = LeavesOf(branch, visited: []);
            values = [.. leaves.SelectMany(leaf => TagsOfLeaf(leaf, discriminator, property, name)).Distinct()];
        }

        // A nested choice with no name and no one tag is lifted into the outer union, where its own tags count.
        bool isLifted = branch.Own is { HasChoice: true, NamedSource: null } && !isMapped && values.Length > 1;
        return values is [] || isLifted ? null : new UnionTag(property, values);
    }

    /// <summary>The tags that the document states for a leaf, or else a schema's name, which is OpenAPI's default.</summary>
    private string[] TagsOfLeaf(Leaf leaf, DocumentNode outer, string property, string branchName)
    {
        bool hasOwnDiscriminator = PropertyOf(leaf.Discriminator) == property;
        string[] stated = StatedTags(leaf.Branch, hasOwnDiscriminator ? leaf.Discriminator! : outer, property);
        if (stated.Length > 0)
        {
            return stated;
        }

        string? leafName = hasOwnDiscriminator ? leaf.Branch.Own.NamedSource?.Name : null;
        return [leafName ?? branchName];
    }

    /// <summary>
    /// The tags that the mapping or Microsoft's extension gives a branch, and those that its tag's property allows.
    /// </summary>
    private string[] StatedTags(ChoiceBranch branch, DocumentNode discriminator, string property)
    {
        string[] mapped = MappedTags(branch, discriminator);
        DocumentNode? named = branch.Own.NamedSource;
        if (mapped is [] && named?["x-ms-discriminator-value"]?.Text is { } stated)
        {
            return [stated];
        }

        string[] allowed = AllowedTags(branch, property);
        if (mapped is [] && allowed.Length <= 1)
        {
            return allowed;
        }

        // An enum that all branches inherit lists the tags of the other branches too.
        string[] ofOthers = [.. MappingOf(discriminator).Select(entry => entry.Key).Except(mapped)];
        if (mapped.Length > 0)
        {
            return allowed.Intersect(ofOthers).Any() ? mapped : [.. mapped.Union(allowed)];
        }

        bool listsSchemaNames = allowed.Count(value => named?.Parent?[value] is not null) > 1;
        return listsSchemaNames && allowed.Contains(named!.Name) ? [named.Name!] : [.. allowed.Except(ofOthers)];
    }

    private string[] MappedTags(ChoiceBranch branch, DocumentNode discriminator) =>
        [.. MappingOf(discriminator).Where(entry => LeadsTo(entry, branch.Own)).Select(entry => entry.Key)];

    private string[] AllowedTags(ChoiceBranch branch, string property)
    {
        DocumentNode[] schemas = [.. branch.Whole.Properties.Where(each => each.Key == property)];
        if (LastConstantAmong(schemas) is { } constant)
        {
            return [constant];
        }

        JsonScalar[]? listed = schemas is [] ? null : ListedValues.Of(unfolder.UnfoldAll(schemas), unfolder);
        return [.. listed?.Select(value => value.Text) ?? []];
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

        if (target == branch.NamedSource)
        {
            return true;
        }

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

    /// <summary>A branch within nested choices, with the nearest discriminator that those choices have.</summary>
    private sealed record Leaf(ChoiceBranch Branch, DocumentNode? Discriminator);
}
