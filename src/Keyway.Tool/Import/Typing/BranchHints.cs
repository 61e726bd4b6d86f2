namespace Keyway.Tool.Import;

/// <summary>
/// Makes the <see cref="NameHint"/> for each branch of one <c>oneOf</c> or <c>anyOf</c>. With the word Card, a branch
/// of the union Payment is named PaymentCard, unless its schema has a name of its own. A hint also has a key: a text by
/// which the lock file recognizes the branch at the next import.
/// </summary>
internal sealed class BranchHints(
    UnionType union,
    NameHint unionHint,
    ChoiceBranch[] branches,
    DiscriminatorReader discriminators
)
{
    private const int MostLabelLength = 39;
    private const int MostBranchesCompared = 50;

    private readonly HashSet<string> _takenKeys = [];

    /// <summary>
    /// Gives the hint for one branch. Call it once for each branch, in order, because a key that repeats gets the next
    /// free number.
    /// </summary>
    public NameHint For(int index)
    {
        ChoiceBranch branch = branches[index];
        string? statedWord = StatedWord(branch);
        string key = FreeName.Find(statedWord ?? KeyForUnnamed(branch), _takenKeys.Add);
        return new NameHint($"{unionHint.Key}|{key}", statedWord ?? InventedWord(index), union);
    }

    /// <summary>What the document calls a branch: by a name, by a title, or by the value of a constant field.</summary>
    private string? StatedWord(ChoiceBranch branch)
    {
        // Own is the branch's schema alone. Whole adds the keywords that stand beside the oneOf or anyOf.
        string? label = branch.Own.NamedSource?.Name ?? branch.Own.Outermost["title"]?.Text;
        label ??= discriminators.LastConstantAmong(branch.Whole.Properties);
        return label is { Length: <= MostLabelLength } ? CSharpNames.Pascal(label) : null;
    }

    /// <summary>
    /// The key for a branch with no name: its JSON types and its required properties, as in "object,id,name". That key
    /// stays the same when this branch or another gains optional properties.
    /// </summary>
    private static string KeyForUnnamed(ChoiceBranch branch)
    {
        IEnumerable<string?> kinds = branch.Whole.Kinds().Select(JsonKinds.KeywordOf);
        IEnumerable<string?> required = branch.Own.RequiredNames().Order(StringComparer.Ordinal);
        return string.Join(',', kinds.Concat(required));
    }

    /// <summary>A word for a branch with no name: its kind, or a field that only it has, or its position.</summary>
    private string InventedWord(int index)
    {
        UnfoldedSchema schema = branches[index].Whole;
        JsonKind[] kinds = schema.Kinds();
        UnfoldedSchema[] othersOfSameKind = OtherBranchesWithKinds(kinds, index);
        if (kinds is [JsonKind.Array])
        {
            return "Items";
        }

        if (kinds is [JsonKind.String])
        {
            return "Value";
        }

        if (othersOfSameKind is [])
        {
            return "Object";
        }

        string? uniqueField = FieldNames(schema).Except(othersOfSameKind.SelectMany(FieldNames)).FirstOrDefault();
        return uniqueField is null ? $"Option{index + 1}" : "With" + CSharpNames.Pascal(uniqueField);
    }

    private UnfoldedSchema[] OtherBranchesWithKinds(JsonKind[] kinds, int ownIndex) =>
        branches
            .Take(MostBranchesCompared)
            .Where((_, index) => index != ownIndex)
            .Select(branch => branch.Whole)
            .Where(other => other.Kinds().SequenceEqual(kinds))
            .ToArray();

    private static IEnumerable<string> FieldNames(UnfoldedSchema schema) =>
        schema.Properties.Select(property => property.Key);
}
