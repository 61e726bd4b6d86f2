namespace Keyway.Tool.Import;

/// <summary>Lifts the options of a union within a union into the outer one: A | (B | C) becomes A | B | C.</summary>
internal static class NestedUnions
{
    public static void Flatten(UnionType union)
    {
        HashSet<UnionType> visited = [union];
        List<UnionOption> options = FlatOptionsOf(union, visited);
        union.IsAnyOf = visited.Any(lifted => lifted.IsAnyOf);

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
                options.AddRange(FlatOptionsOf(inner, visited).Select(own => Lift(own, option.Tag)));
            }
        }

        return options;
    }

    /// <summary>
    /// Joins an option's own tag with the tag of the inner union as a whole. A tag is the value by which a
    /// discriminator picks an option, as in <c>"type": "card"</c>.
    /// </summary>
    private static UnionOption Lift(UnionOption own, UnionTag? outer)
    {
        if (outer is null)
        {
            return own;
        }

        if (own.Tag is not { } inner)
        {
            return own with { Tag = outer, IsLifted = true };
        }

        if (inner.Property == outer.Property)
        {
            return inner.Values.Intersect(outer.Values).Any() ? own : own with { Tag = outer };
        }

        // An option has one discriminator, so the inner one becomes a check.
        var check = new TagCheck(inner.Property, [.. inner.Values.Select(JsonScalar.OfString)], IsPreset: true);
        return own with { Tag = outer, IsLifted = true, Checks = [.. own.Checks, check] };
    }

    /// <summary>An inner union that a discriminator names stays one option, unless it holds unions itself.</summary>
    private static bool StaysNested(UnionOption option, UnionType inner) =>
        option.Tag is not null && !inner.Options.Exists(own => own.Type is UnionType);
}
