namespace Keyway.Tool.Import;

/// <summary>Reads the schemas that offer a choice: by oneOf or anyOf, by a list of types, or by a discriminator that heirs answer to.</summary>
internal sealed class UnionReader(TypeReader types, Flattener flattener)
{
    private const int MostCompared = 50;

    private readonly List<UnionType> _all = [];
    private readonly HashSet<(UnionType, string)> _keys = [];

    /// <summary>Null if the schema offers no choice.</summary>
    public Use? Read(Flat flat, Travel travel, Hint hint)
    {
        foreach (Facet choice in flat.Facets.Where(facet => facet.IsChoice))
        {
            Flat[] branches = [.. choice.Node.Items.Select(flattener.Of)];

            // An heir has its parent's oneOf among its facets, and is the choice already made.
            if (
                !branches.Any(branch => branch.Facets.Contains(choice) && branch.Facets.All(flat.Facets.Contains))
                && !branches.All(OnlyConstrains)
            )
            {
                return Choose(flat, choice, branches, travel, hint);
            }
        }

        if (HeirsOf(flat) is not [] and var heirs)
        {
            // The base has no tag, so it takes those that no heir has.
            return Declare(flat, travel, union =>
                [
                    .. heirs.Select(heir =>
                        Tag(
                            heir,
                            heir,
                            flat.Keyword("discriminator"),
                            types.Read(heir, travel, hint, HeirsOf(heir) is [] ? null : TypeReader.AsBase)
                        )
                    ),
                    new(types.Read(flat, travel, hint, TypeReader.AsBase)),
                ]
            );
        }

        string[] several = flat.Types();
        return several.Length < 2 ? null
            : several.Order().SequenceEqual(["integer", "number"]) ? new(Builtin.Double)
            : Declare(flat, travel, union =>
                several.Select(type => new UnionOption(
                    types.Read(
                        flat,
                        travel,
                        new($"{hint.Key}|{type}", type == "string" ? "Value" : Words.Pascal(type), union),
                        only: type
                    )
                ))
            );
    }

    /// <summary>Puts the cases of a union within a union into the outer one, unless a discriminator names the inner one.</summary>
    public void Finish()
    {
        foreach (UnionType union in _all)
        {
            union.Options = [.. Unfold(union, [union])];
            union.Options = union.Options.Count > 0 ? union.Options : [new(new(Builtin.Json))];
        }

        static IEnumerable<UnionOption> Unfold(UnionType union, HashSet<UnionType> seen) =>
            union.Options.SelectMany(option =>
                option.Use.Kind is not UnionType inner
                || (option.Field is not null && inner.Options.All(own => own.Use.Kind is not UnionType))
                    ? [option]
                : seen.Add(inner)
                    ? Unfold(inner, seen).Select(own => option.Field is null ? own : option with { Use = own.Use })
                : []
            );
    }

    /// <summary>The schemas that extend one that has, or inherits, a discriminator.</summary>
    private Flat[] HeirsOf(Flat flat) =>
        flat.Named is null
        || flat.Keyword("discriminator") is not { } discriminator
        || flat.Facets.Any(facet => facet.IsChoice)
            ? []
            :
            [
                .. flattener
                    .HeirsOf(flat.Named)
                    .Union(flattener.Mapping(discriminator).Select(entry => entry.Target))
                    .Select(flattener.Of)
                    .Where(heir =>
                        heir.Named != flat.Named
                        && (discriminator.Parent == flat.Named || flat.Facets.All(heir.Facets.Contains))
                    ),
            ];

    /// <summary>A branch such as "one of these fields is required", which gives no type of its own.</summary>
    private static bool OnlyConstrains(Flat branch) =>
        branch.Facets.All(facet => !facet.IsChoice)
        && !branch.IsOnlyNull
        && (
            branch.Types() is []
            || (
                branch.Types() is ["object"]
                && (branch.Keyword("properties") ?? branch.Keyword("additionalProperties")) is null
                && branch.Keyword("required") is not null
            )
        );

    private Use Choose(Flat flat, Facet choice, Flat[] all, Travel travel, Hint hint)
    {
        Flat rest = flat with
        {
            Facets = [.. flat.Facets.Where(facet => facet != choice)],
            Named = null,
            IsNullable = false,
            SaysObject = false,
        };
        (Flat Branch, Flat Whole)[] branches =
        [
            .. all.Where(branch => !branch.IsOnlyNull).Select(branch => (branch, Flat.Merge([rest, branch]))),
        ];
        bool isNullable = all.Any(branch => branch.IsNullable || branch.IsOnlyNull);
        if (branches is [var only])
        {
            return types.Read(only.Whole, travel, hint).OrNull(isNullable);
        }

        // An enum keeps any string, so strings need no union.
        Flat[] wholes = [.. branches.Select(branch => branch.Whole)];
        if (
            wholes.All(whole =>
                whole.Facets.All(facet => !facet.IsChoice)
                && whole.Types() is ["string" or "integer" or "number" or "boolean"]
            )
            && wholes.DistinctBy(whole => whole.Types()[0]).Count() == 1
        )
        {
            string[] values = wholes[0].Types() is ["string"]
                ?
                [
                    .. wholes
                        .SelectMany(whole => whole.Values() ?? [])
                        .Select(value => value.Text)
                        .OfType<string>()
                        .Distinct(),
                ]
                : [];
            if (
                (
                    values.Length > 0
                        ? [new EnumType(values) { Travel = travel }]
                        : wholes.Select(whole => types.Read(whole, travel, hint).Kind).Distinct().ToArray()
                )
                is [var same]
            )
            {
                return new(same, isNullable);
            }
        }

        // The discriminator may also stand on a parent that all cases share.
        Node? discriminator = choice.Node.Parent!["discriminator"]
            ?? (
                wholes.Select(whole => whole.Keyword("discriminator")).Distinct().ToArray() is [var shared]
                    ? shared
                    : null
            );
        return Declare(flat, travel, union => branches.Select(
                    (branch, i) =>
                    {
                        string? own = (
                            branch.Branch.Named?.Name
                            ?? branch.Branch.Sources[^1]["title"]?.Text
                            ?? Constant(branch.Whole, field: null)
                        )
                            is { Length: < 40 } said
                            ? Words.Pascal(said)
                            : null;

                        // A case with no name is known by what it requires, which stays as it and its neighbours gain fields.
                        string known = own
                            ?? string.Join(
                                ',',
                                branch.Whole.Types().Concat(branch.Branch.Required().Order(StringComparer.Ordinal))
                            );
                        string key = Numbered.FirstFree(known, free => _keys.Add((union, free)));
                        return Tag(
                            branch.Branch,
                            branch.Whole,
                            discriminator,
                            types.Read(
                                branch.Whole,
                                travel,
                                new($"{hint.Key}|{key}", own ?? PlainWord(wholes, i), union)
                            )
                        );
                    }
                ))
            .OrNull(isNullable);
    }

    private UnionOption Tag(Flat branch, Flat whole, Node? discriminator, Use use)
    {
        if (
            (discriminator?.Text ?? discriminator?["propertyName"]?.Text) is not { } field
            || (discriminator!["defaultMapping"] is { } fallback && IsOf(flattener.Target(fallback)))
        )
        {
            return new(use);
        }

        string[] mapped =
        [
            .. flattener.Mapping(discriminator).Where(entry => IsOf(entry.Target)).Select(entry => entry.Tag),
        ];
        return mapped.Length > 0 ? new(use, field, mapped)
            : (branch.Named?["x-ms-discriminator-value"]?.Text ?? Constant(whole, field) ?? branch.Named?.Name)
                is { } tag
                ? new(use, field, [tag])
            : new(use);

        bool IsOf(Node target) =>
            branch.Named is null
                ? branch.Sources.Contains(target) && flattener.Of(target).Named is null
                : flattener.Of(target).Named == branch.Named;
    }

    /// <summary>The one value of a field, or of any field that has only one.</summary>
    private string? Constant(Flat flat, string? field) =>
        flat
            .Own.SelectMany(node => node["properties"]?.Members ?? [])
            .Where(property => field is null || property.Key == field)
            .Select(property => flattener.Of(property).Values() is [var only] ? only.Text : null)
            .LastOrDefault(value => value is not null);

    /// <summary>A word for a case that has no name: its kind, or a field that only it has.</summary>
    private static string PlainWord(Flat[] cases, int index)
    {
        string[] type = cases[index].Types();
        Flat[] rivals =
        [
            .. cases.Take(MostCompared).Where((other, i) => i != index && other.Types().SequenceEqual(type)),
        ];
        return type is ["array"] ? "Items"
            : type is ["string"] ? "Value"
            : rivals is [] ? "Object"
            : Fields(cases[index]).Except(rivals.SelectMany(Fields)).FirstOrDefault() is { } own
                ? "With" + Words.Pascal(own)
            : $"Option{index + 1}";

        static IEnumerable<string> Fields(Flat flat) =>
            flat.Own.SelectMany(node => node["properties"]?.Members ?? []).Select(property => property.Key);
    }

    private Use Declare(Flat flat, Travel travel, Func<UnionType, IEnumerable<UnionOption>> options)
    {
        _all.Add(
            types.Later(new UnionType { Travel = travel }, flat.Sources[^1], union =>
                union.Options = [.. options(union).Select(option => option with { Use = new(option.Use.Kind) })]
            )
        );
        return new(_all[^1]);
    }
}
