namespace Keyway.Tool.Import;

/// <summary>
/// Presets the required fields that can have only one value, so that a caller need not set them: a constant number or
/// boolean, and the property by which a discriminator names a record. It runs before equal types are merged, and
/// records with different presets are not equal.
/// </summary>
internal static class PresetTags
{
    // A record can be told from another by a tag of its own, or by a tag this many members further in.
    private const int LevelsThatTell = 2;

    /// <param name="types">All declared types.</param>
    /// <param name="formerName">Gives the name that a type had in the last import, if any.</param>
    public static void Assign(List<DeclaredType> types, Func<DeclaredType, string?> formerName)
    {
        RecordType[] records = [.. types.OfType<RecordType>().Where(record => !record.IsEnvelope)];
        UnionType[] unions = [.. types.OfType<UnionType>()];
        foreach (RecordField field in records.SelectMany(record => record.Fields))
        {
            if (field.ListedValues is [var only])
            {
                TryPreset(field, only);
            }
        }

        PresetDiscriminators(records, unions);
        foreach (var formerType in records.GroupBy(record => formerName(record)).Where(group => group.Key is not null))
        {
            KeepAsOneType([.. formerType], unions);
        }
    }

    private static void PresetDiscriminators(RecordType[] records, UnionType[] unions)
    {
        // A schema gives a record for each way in which it travels. They get the same presets, so that they can merge.
        ILookup<string, UnionTag> tagsAtPlace = unions
            .SelectMany(union => union.Options)
            .Where(option => option is { Type: RecordType, Tag: not null })
            .ToLookup(option => PlaceOf((RecordType)option.Type), option => option.Tag!);
        foreach (RecordType record in records)
        {
            foreach (IGrouping<string, UnionTag> tags in tagsAtPlace[PlaceOf(record)].GroupBy(tag => tag.Property))
            {
                RecordField? field = record.Fields.Find(each => each.WireName == tags.Key);
                if (field is { Preset: null } && tags.SelectMany(tag => tag.Values).Distinct().ToArray() is [var only])
                {
                    JsonScalar? listed = field.ListedValues?.FirstOrDefault(value => value.Text == only);
                    TryPreset(field, listed ?? JsonScalar.OfString(only));
                }
            }
        }
    }

    private static string PlaceOf(RecordType record) => record.Hints[0].Key;

    private static void TryPreset(RecordField field, JsonScalar value)
    {
        bool isAlwaysSet = field is { IsRequired: true, Use.IsNullable: false, Constant: null };
        if (isAlwaysSet && CanHold(field.Use.Type, value))
        {
            field.Preset = value;
        }
    }

    private static bool CanHold(CSharpType type, JsonScalar value)
    {
        if (type is IntegerEnumType numbers)
        {
            return CanHold(numbers.Underlying, value);
        }

        return value.Kind switch
        {
            JsonKind.String => type == BuiltinType.String || type is StringEnumType,
            JsonKind.Boolean => type == BuiltinType.Boolean,
            JsonKind.Integer when type == BuiltinType.Int => int.TryParse(value.Text, out _),
            JsonKind.Integer => type == BuiltinType.Long || type == BuiltinType.Double,
            _ => type == BuiltinType.Double,
        };
    }

    /// <summary>
    /// Records that were one type in the last import stay one, and lose the presets that they disagree on. They are
    /// split only if a union needs those presets to tell its cases apart.
    /// </summary>
    private static void KeepAsOneType(RecordType[] records, UnionType[] unions)
    {
        RecordField[] disputed = records
            .SelectMany(record => record.Fields)
            .GroupBy(field => field.WireName)
            .Where(alike => alike.DistinctBy(field => field.Preset).Count() > 1)
            .SelectMany(alike => alike)
            .ToArray();
        if (disputed is [] || unions.Any(union => HoldsDifferent(union, records)))
        {
            return;
        }

        foreach (RecordField field in disputed)
        {
            field.Preset = null;
        }
    }

    private static bool HoldsDifferent(UnionType union, RecordType[] records) =>
        Within(union, LevelsThatTell)
            .Intersect(records)
            .Cast<RecordType>()
            .DistinctBy(record => string.Join('\0', record.SortedFields.Select(field => field.Preset)))
            .Count() > 1;

    private static IEnumerable<DeclaredType> Within(DeclaredType type, int levelsLeft)
    {
        DeclaredType[] used = [.. type.Uses.Select(use => use.Innermost).OfType<RecordType>().Distinct()];
        return levelsLeft == 0 ? used : used.Concat(used.SelectMany(each => Within(each, levelsLeft - 1)));
    }
}
