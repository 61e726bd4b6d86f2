namespace Keyway.Tool.Import;

/// <summary>Lifts the options of a union within a union into the outer one: A | (B | C) becomes A | B | C.</summary>
internal static class NestedUnions
{
    public static void Flatten(UnionType union)
    {
        List<UnionOption> options = FlatOptionsOf(union, visited: [union]);

        // Nothing is left of a union that holds only itself, or only null.
        if (options is [])
        {
            options.Add(new UnionOption(BuiltinType.JsonElement));
        }

        union.Options = options;
    }

    private static List<UnionOption> FlatOptionsOf(UnionType union, HashSet<UnionType> visited)
    {
        List<UnionOption> options = [];
        foreach (UnionOption option in union.Options)
        {
            if (option.Type is not UnionType inner || StaysNested(option, inner))
            {
                options.Add(option);
            }
            else if (visited.Add(inner))
            {
                // A tag is the value by which a discriminator picks an option, as in "type": "card". A tag on the inner
                // union as a whole takes the place of the tags of its options.
                List<UnionOption> lifted = FlatOptionsOf(inner, visited);
                options.AddRange(lifted.Select(own => own with { Tag = option.Tag ?? own.Tag }));
            }
        }

        return options;
    }

    /// <summary>An inner union that a discriminator names stays one option, unless it holds unions itself.</summary>
    private static bool StaysNested(UnionOption option, UnionType inner) =>
        option.Tag is not null && !inner.Options.Exists(own => own.Type is UnionType);
}
