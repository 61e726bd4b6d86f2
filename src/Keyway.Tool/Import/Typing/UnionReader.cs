namespace Keyway.Tool.Import;

/// <summary>
/// Reads the JSON Schemas that offer a choice, for the <see cref="TypeReader"/>. A schema can do so in three ways: by
/// <c>oneOf</c> or <c>anyOf</c>, by a discriminator on a parent schema, or by a list in <c>type</c>. The result is a
/// union, unless one simpler type covers every case. The schemas that extend such a parent through <c>allOf</c> are
/// called its heirs.
/// </summary>
internal sealed class UnionReader(TypeReader types, SchemaUnfolder unfolder, DiscriminatorReader discriminators)
{
    private readonly List<UnionType> _unions = [];

    /// <summary>Gives the type of a schema that offers a choice, or null for any other schema.</summary>
    public TypeUse? TryRead(UnfoldedSchema schema, TransferMode mode, NameHint hint)
    {
        // The facets are the parts that shape the schema, with $ref and allOf followed. A facet that is a choice is a
        // oneOf or an anyOf. If there are several, the first that offers different types makes the union.
        foreach (SchemaFacet choice in schema.Facets.Where(facet => facet.IsChoice))
        {
            UnfoldedSchema[] entries = [.. choice.Node.Items.Select(unfolder.Unfold)];
            if (!IsAlreadyChosen(schema, choice, entries) && !entries.All(OnlyConstrains))
            {
                return ReadChoice(schema, choice, entries, mode, hint);
            }
        }

        UnfoldedSchema[] heirs = discriminators.HeirsOf(schema);
        if (heirs.Length > 0)
        {
            return Declare(schema, mode, _ => OptionsForHeirs(schema, heirs, mode, hint));
        }

        JsonKind[] kinds = schema.Kinds();
        if (kinds is [JsonKind.Integer, JsonKind.Number] or [JsonKind.Number, JsonKind.Integer])
        {
            return new TypeUse(BuiltinType.Double);
        }

        return kinds.Length > 1 ? Declare(schema, mode, union => OptionsForKinds(union, schema, kinds, hint)) : null;
    }

    /// <summary>
    /// Turns each A | (B | C) into A | B | C, and works out what tells the options apart. Call it when all unions have
    /// their options, and all records their fields.
    /// </summary>
    public void Finish()
    {
        _unions.ForEach(NestedUnions.Flatten);
        _unions.ForEach(CaseChecks.AddTo);
    }

    /// <summary>
    /// Whether the schema is itself one of the choice's entries. Say that Pet has <c>oneOf: [Cat, Dog]</c> and Cat has
    /// <c>allOf: [Pet]</c>. Cat then inherits the choice, but it must not become a union of Cat and Dog.
    /// </summary>
    private static bool IsAlreadyChosen(UnfoldedSchema schema, SchemaFacet choice, UnfoldedSchema[] entries) =>
        entries.Any(entry => entry.Facets.Contains(choice) && schema.Includes(entry));

    /// <summary>Whether an entry gives no type of its own, as one that only says <c>required: [id]</c>.</summary>
    private static bool OnlyConstrains(UnfoldedSchema entry)
    {
        if (entry.HasChoice || entry.AllowsOnlyNull)
        {
            return false;
        }

        return entry.Kinds() switch
        {
            [] => true,
            [JsonKind.Object] => entry.Has("required")
                && !entry.Has("properties")
                && !entry.Has("additionalProperties"),
            _ => false,
        };
    }

    private TypeUse ReadChoice(
        UnfoldedSchema schema,
        SchemaFacet choice,
        UnfoldedSchema[] entries,
        TransferMode mode,
        NameHint hint
    )
    {
        bool isNullable = entries.Any(entry => entry.IsNullable || entry.AllowsOnlyNull);
        ChoiceBranch[] branches = ChoiceBranch.AllOf(schema, choice, entries);
        if (branches is [var only])
        {
            return types.Read(only.Whole, mode, hint).NullableIf(isNullable);
        }

        if (CommonScalarType(branches, mode, hint) is { } scalar)
        {
            return new TypeUse(scalar, isNullable);
        }

        DocumentNode? discriminator = DiscriminatorReader.FindFor(choice, branches);
        TypeUse use = Declare(schema, mode, union => OptionsForBranches(union, branches, discriminator, hint));
        ((UnionType)use.Type).IsAnyOf = choice.Node.Key == "anyOf";
        return use.NullableIf(isNullable);
    }

    /// <summary>The one type that covers branches which are all the same kind of scalar, if there is one.</summary>
    private CSharpType? CommonScalarType(ChoiceBranch[] branches, TransferMode mode, NameHint hint)
    {
        UnfoldedSchema[] schemas = [.. branches.Select(branch => branch.Whole)];
        if (!schemas.All(IsScalar))
        {
            return null;
        }

        JsonKind[] kinds = [.. schemas.SelectMany(schema => schema.Kinds()).Distinct()];
        if (kinds.Length != 1)
        {
            return null;
        }

        // A string enum holds any string, so it also covers the branches that list no values.
        if (kinds is [JsonKind.String])
        {
            string[] values = ScalarTypes.DistinctTexts(schemas.SelectMany(schema => schema.AllowedValues() ?? []));
            if (values.Length > 0)
            {
                return new StringEnumType(values, mode);
            }
        }

        CSharpType[] distinctTypes = [.. schemas.Select(schema => types.Read(schema, mode, hint).Type).Distinct()];
        return distinctTypes is [var common] ? common : null;
    }

    private static bool IsScalar(UnfoldedSchema schema) =>
        !schema.HasChoice
        && schema.Kinds() is [JsonKind.String or JsonKind.Integer or JsonKind.Number or JsonKind.Boolean];

    private List<UnionOption> OptionsForBranches(
        UnionType union,
        ChoiceBranch[] entries,
        DocumentNode? discriminator,
        NameHint unionHint
    )
    {
        ChoiceBranch[] branches = discriminators.CasesAmong(entries, discriminator);
        var hints = new BranchHints(union, unionHint, branches, discriminators);
        List<UnionOption> options = [];
        foreach (var (index, branch) in branches.Index())
        {
            CSharpType type = types.Read(branch.Whole, union.Mode, hints.For(index)).Type;
            options.Add(new UnionOption(type, discriminators.TagOf(branch, discriminator)));
        }

        return options;
    }

    private List<UnionOption> OptionsForHeirs(
        UnfoldedSchema parent,
        UnfoldedSchema[] heirs,
        TransferMode mode,
        NameHint hint
    )
    {
        DocumentNode? discriminator = parent.Keyword("discriminator");
        List<UnionOption> options = [];
        foreach (UnfoldedSchema heir in heirs)
        {
            // The list already holds the heirs of each heir. So an heir with heirs of its own is read as a plain
            // record, and not as another union.
            SchemaView view = discriminators.HeirsOf(heir) is [] ? SchemaView.Whole : SchemaView.Base;
            CSharpType type = types.Read(heir, view, mode, hint).Type;
            UnionTag? tag = discriminators.TagOfHeir(heir, discriminator);
            options.Add(new UnionOption(type, tag));
        }

        // The parent's own record is the last option. It has no tag (no value of the discriminator's property), so it
        // takes the objects whose tag no heir has.
        options.Add(new UnionOption(types.Read(parent, SchemaView.Base, mode, hint).Type) { IsFallback = true });
        return options;
    }

    private List<UnionOption> OptionsForKinds(UnionType union, UnfoldedSchema schema, JsonKind[] kinds, NameHint hint)
    {
        List<UnionOption> options = [];
        foreach (JsonKind kind in kinds)
        {
            string keyword = JsonKinds.KeywordOf(kind);
            string word = kind == JsonKind.String ? "Value" : CSharpNames.Pascal(keyword);
            var kindHint = new NameHint($"{hint.Key}|{keyword}", word, union);
            options.Add(new UnionOption(types.Read(schema, SchemaView.Only(kind), union.Mode, kindHint).Type));
        }

        return options;
    }

    /// <summary>Makes an empty union. Its options are read later, because they may refer back to the union.</summary>
    private TypeUse Declare(UnfoldedSchema schema, TransferMode mode, Func<UnionType, List<UnionOption>> readOptions)
    {
        var union = new UnionType(mode);
        types.FillLater(schema.Outermost, () => union.Options = readOptions(union));
        _unions.Add(union);
        return new TypeUse(union);
    }
}
