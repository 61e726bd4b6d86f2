namespace Keyway.Tool.Import;

/// <summary>
/// Merges the declared types that have the same shape, so that the shape is written once. Two such types stay apart if
/// they have different labels. A type's label is its name from the last import. Failing that, a type that the document
/// names is labelled by its title, or by that name if it has no title. Any other type has no label of its own.
/// </summary>
internal sealed class DuplicateTypeMerger
{
    // The arrays here hold one item for each of the types, at the type's index in this list.
    private readonly List<DeclaredType> _types;
    private readonly int[][] _referencedTypes;

    private DuplicateTypeMerger(List<DeclaredType> types)
    {
        _types = types;
        Dictionary<DeclaredType, int> indexes = types.Index().ToDictionary(pair => pair.Item, pair => pair.Index);
        _referencedTypes = [.. types.Select(IndexesOfReferencedTypes)];

        int[] IndexesOfReferencedTypes(DeclaredType type) => [.. DeclaredIn(type.Uses).Select(used => indexes[used])];
    }

    private enum LabelSource
    {
        EarlierImport,
        Title,
        DocumentName,
    }

    /// <summary>Merges the duplicates, and returns the types that remain to be written.</summary>
    /// <param name="roots">The types that operations use. All others are reached from these.</param>
    /// <param name="formerName">Gives the name that a type had in the last import, if any.</param>
    public static List<DeclaredType> Merge(IEnumerable<TypeUse> roots, Func<DeclaredType, string?> formerName)
    {
        List<DeclaredType> types = ReachableFrom(roots);
        PresetTags.Assign(types, formerName);
        var merger = new DuplicateTypeMerger(types);
        return [.. merger.FindDuplicates(formerName).Select(MergeGroup)];
    }

    private IEnumerable<IEnumerable<DeclaredType>> FindDuplicates(Func<DeclaredType, string?> formerName)
    {
        // Each type gets a number, which is equal for types of the same shape.
        int[] shapes = GraphPartition.Classify(_types.Select(TypeFingerprint.Of), _referencedTypes);

        Label?[] ownLabels = [.. _types.Select(type => OwnLabel(type, formerName(type)))];
        Label?[] labels = ShareLabels(ownLabels, shapes);

        // When labels keep two types apart, the types that refer to them must stay apart too.
        int[] groups = GraphPartition.Classify(shapes.Zip(labels), _referencedTypes);
        groups = KeepCasesApart(groups);
        return _types.Index().GroupBy(pair => groups[pair.Index], pair => pair.Item);
    }

    /// <summary>Splits each group that holds cases of one union which differ only by their tags.</summary>
    private int[] KeepCasesApart(int[] groups)
    {
        Dictionary<CSharpType, int> groupOf = _types
            .Index()
            .ToDictionary(pair => (CSharpType)pair.Item, pair => groups[pair.Index]);
        Dictionary<CSharpType, string> marks = [];
        foreach (UnionType union in _types.OfType<UnionType>())
        {
            IEnumerable<UnionOption> cases = union
                .Options.Where(option => option.Type is RecordType)
                .DistinctBy(option => option.Type);
            foreach (IGrouping<int, UnionOption> alike in cases.GroupBy(option => groupOf[option.Type]))
            {
                // The first case stays with its group, so that it is still one type with its other uses.
                string first = alike.First().Signature;
                foreach (UnionOption option in alike.Where(option => option.Signature != first))
                {
                    marks.TryAdd(option.Type, option.Signature);
                }
            }
        }

        if (marks.Count == 0)
        {
            return groups;
        }

        // Each round splits a group, so this ends.
        int[] split = GraphPartition.Classify(groups.Zip(_types.Select(marks.GetValueOrDefault)), _referencedTypes);
        return split.Distinct().Count() > groups.Distinct().Count() ? KeepCasesApart(split) : split;
    }

    private static Label? OwnLabel(DeclaredType type, string? formerName)
    {
        if (formerName is not null)
        {
            return new Label(LabelSource.EarlierImport, formerName);
        }

        if (type.DocumentName is null)
        {
            return null;
        }

        return type.Title is null
            ? new Label(LabelSource.DocumentName, type.DocumentName)
            : new Label(LabelSource.Title, type.Title);
    }

    /// <summary>Lets some types take the label of another type of their shape, so that the two will merge.</summary>
    private Label?[] ShareLabels(Label?[] ownLabels, int[] shapes)
    {
        Dictionary<int, Label?> firstLabelOfShape = [];
        Dictionary<(int Shape, string? DocumentName), Label?> formerLabelOfSchema = [];
        foreach (var (i, type) in _types.Index())
        {
            if (ownLabels[i] is not null && LendsItsLabel(type))
            {
                firstLabelOfShape.TryAdd(shapes[i], ownLabels[i]);
            }

            if (ownLabels[i] is { Source: LabelSource.EarlierImport } && type.DocumentName is not null)
            {
                formerLabelOfSchema.TryAdd((shapes[i], type.DocumentName), ownLabels[i]);
            }
        }

        return [.. ownLabels.Select(SharedLabel)];

        Label? SharedLabel(Label? own, int i) =>
            own switch
            {
                // A type with no name joins the first type of its shape that has one.
                null => firstLabelOfShape.GetValueOrDefault(shapes[i]),
                { Source: LabelSource.EarlierImport } => own,

                // A new use of a named schema, such as in a request, joins the type that the schema had before.
                _ => formerLabelOfSchema.GetValueOrDefault((shapes[i], _types[i].DocumentName), own),
            };
    }

    /// <summary>
    /// Whether unnamed types of the same shape may take this type's label. An enum that the document names keeps its
    /// label to itself, because equal values say little: an issue's state should not be called CampaignState just
    /// because both are "open" or "closed".
    /// </summary>
    private static bool LendsItsLabel(DeclaredType type)
    {
        bool isEnum = type is StringEnumType or IntegerEnumType;
        return !isEnum || type.DocumentName is null;
    }

    /// <summary>
    /// Merges equal types into the one with the shortest name in the document, and returns that one. In a tie, the
    /// order of <see cref="TransferMode"/> decides, so a response's type is kept before a request's.
    /// </summary>
    private static DeclaredType MergeGroup(IEnumerable<DeclaredType> group)
    {
        DeclaredType kept = group.MinBy(type => (type.DocumentName?.Length ?? int.MaxValue, type.Mode))!;
        foreach (DeclaredType duplicate in group.Where(type => type != kept))
        {
            duplicate.MergeInto(kept);

            // An anyOf reads all that a oneOf of the same cases does, so the two need not be two types.
            if (duplicate is UnionType { IsAnyOf: true })
            {
                ((UnionType)kept).IsAnyOf = true;
            }
        }

        return kept;
    }

    /// <summary>All declared types that the roots lead to, the nearest first.</summary>
    private static List<DeclaredType> ReachableFrom(IEnumerable<TypeUse> roots)
    {
        List<DeclaredType> reached = [];
        HashSet<DeclaredType> seen = [];
        var waiting = new Queue<DeclaredType>(DeclaredIn(roots));
        while (waiting.TryDequeue(out DeclaredType? type))
        {
            if (!seen.Add(type))
            {
                continue;
            }

            reached.Add(type);
            foreach (DeclaredType used in DeclaredIn(type.Uses))
            {
                waiting.Enqueue(used);
            }
        }

        return reached;
    }

    private static IEnumerable<DeclaredType> DeclaredIn(IEnumerable<TypeUse> uses) =>
        uses.Select(use => use.Innermost).OfType<DeclaredType>();

    /// <summary>What a type is known as. Types of one shape merge only if their labels are equal.</summary>
    private sealed record Label(LabelSource Source, string Text);
}
