namespace Keyway.Tool.Import;

/// <summary>
/// Works out which properties must be checked to tell the records of one union apart. An enum is checked only while
/// some other option, a rival, could be taken for the record. So a case that its tag tells still reads a status that
/// the server has added since.
/// </summary>
internal static class CaseChecks
{
    public static void AddTo(UnionType union)
    {
        List<UnionOption> options = union.Options.ConvertAll(WithAllowedTags);
        List<CaseValues> objects = [.. options.Where(MayBeObject).Select(option => new CaseValues(option))];
        Dictionary<UnionOption, UnionOption> checkedOptions = [];
        bool overlaps = false;
        foreach (CaseValues own in objects.Where(each => each.Option is { Type: RecordType, IsFallback: false }))
        {
            List<CaseValues> others = objects.FindAll(other => other.Option.Type != own.Option.Type);
            List<CaseValues> rivals = others.FindAll(other => !IsApartByDiscriminator(own.Option, other.Option));
            TagCheck[] checks = ChooseChecks(own, others, rivals);
            overlaps |= rivals.Count > 0;
            checkedOptions[own.Option] = own.Option with
            {
                Checks = [.. own.Option.Checks.Concat(checks).DistinctBy(check => check.Property)],
                IsClosed = rivals.Count > 0 && own.Option.Type is RecordType { IsClosed: true },
            };
        }

        union.Options = options.ConvertAll(option => checkedOptions.GetValueOrDefault(option, option));
        union.IsAnyOf &= overlaps;
    }

    private static bool MayBeObject(UnionOption option) =>
        option.Type is RecordType or MapType or UnionType || option.Type == BuiltinType.JsonElement;

    /// <summary>An option that was lifted from an inner union has that whole union's tags. It keeps its own.</summary>
    private static UnionOption WithAllowedTags(UnionOption option)
    {
        if (option is not { Type: RecordType record, Tag: { Values.Length: > 1 } tag })
        {
            return option;
        }

        JsonScalar[] listed = record.Fields.Find(field => field.WireName == tag.Property)?.ListedValues ?? [];
        string[] allowed = [.. tag.Values.Intersect(listed.Select(value => value.Text))];
        return option.IsLifted && allowed.Length > 0 ? option with { Tag = tag with { Values = allowed } } : option;
    }

    private static bool IsApartByDiscriminator(UnionOption own, UnionOption other)
    {
        if (own.Tag is not { } tag)
        {
            return false;
        }

        // A case that the discriminator names goes before one that it cannot name.
        return other.Tag is null
            || (other.Tag.Property == tag.Property && !other.Tag.Values.Intersect(tag.Values).Any());
    }

    /// <summary>Gives the checks for one record, and removes the rivals that those checks rule out for certain.</summary>
    private static TagCheck[] ChooseChecks(CaseValues own, List<CaseValues> others, List<CaseValues> rivals)
    {
        // A required constant is always checked. Other properties follow, the most telling first, while they help.
        List<RecordField> chosen = [.. own.Fields.Where(field => field is { IsRequired: true, ListedValues: [_] })];
        rivals.RemoveAll(rival => chosen.Exists(field => rival.IsRuledOutBy(field)));
        foreach (
            RecordField field in own
                .Fields.OrderByDescending(field => rivals.Count(rival => rival.IsRuledOutBy(field)))
                .ToArray()
        )
        {
            if (rivals.RemoveAll(rival => rival.IsRuledOutBy(field)) > 0)
            {
                chosen.Add(field);
            }
        }

        // Against the rivals that are left, any difference may decide.
        chosen.AddRange(own.Fields.Where(field => rivals.Exists(rival => !rival.ListsTheSameAs(field))));
        if (chosen is [] && own.Option.Tag is null)
        {
            chosen.AddRange(own.Fields.Where(field => field.ListedValues is [_]));
        }

        // A discriminator is written as a string, so a tag of another kind needs a check that presets it.
        string? discriminator = own.Option.Tag?.Property;
        chosen.AddRange(own.Fields.Where(field => field.WireName == discriminator));
        return chosen
            .Distinct()
            .Where(field => field.Constant is null)
            .Where(field => field.WireName != discriminator || field.ListedValues![0].Kind != JsonKind.String)
            .Select(field => CheckOf(field, own.Option, others))
            .ToArray();
    }

    private static TagCheck CheckOf(RecordField field, UnionOption option, List<CaseValues> others)
    {
        JsonScalar[] values = field.ListedValues!;
        if (option.Tag is { } tag && tag.Property == field.WireName)
        {
            JsonScalar[] tagsFirst = [.. values.OrderByDescending(value => tag.Values.Contains(value.Text))];
            return new TagCheck(field.WireName, tagsFirst, IsPreset: !field.IsRequired);
        }

        // An optional constant is sent unasked only if it is what tells the cases apart.
        bool isOptionalTag =
            !field.IsRequired && values is [_] && others.Exists(other => other.ListsOnlyOthersThan(field));
        return new TagCheck(field.WireName, values, IsPreset: isOptionalTag);
    }

    /// <summary>An option that can hold an object, with those of its fields whose values the document lists.</summary>
    private sealed class CaseValues(UnionOption option)
    {
        public UnionOption Option => option;

        public List<RecordField> Fields { get; } =
            (option.Type as RecordType)?.Fields.FindAll(each => each.ListedValues is not null) ?? [];

        /// <summary>Whether no object is valid both for this option and for the record that has the field.</summary>
        public bool IsRuledOutBy(RecordField other) =>
            ListsOnlyOthersThan(other) && (other.IsRequired || Counterpart(other)!.IsRequired);

        public bool ListsOnlyOthersThan(RecordField other) =>
            Counterpart(other) is { } own && !own.ListedValues!.Intersect(other.ListedValues!).Any();

        public bool ListsTheSameAs(RecordField other) =>
            Counterpart(other) is { } own && own.ListedValues!.ToHashSet().SetEquals(other.ListedValues!);

        private RecordField? Counterpart(RecordField other) => Fields.Find(own => own.WireName == other.WireName);
    }
}
