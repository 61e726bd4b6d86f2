using System.Text;

namespace Keyway.Tool.Import;

/// <summary>
/// Finds the types that have one shape, so that it is written once. Two that the document names differently stay two,
/// unless their titles agree; so do two that an earlier import named differently.
/// </summary>
internal static class Twins
{
    /// <summary>Sets each type's <see cref="Declared.Same"/>, and gives those that are to be written.</summary>
    public static List<Declared> Merge(IEnumerable<Use> roots, Func<Declared, string?> formerName)
    {
        List<Declared> all = Reachable(roots);
        Dictionary<Declared, int> index = all.Index().ToDictionary(pair => pair.Item, pair => pair.Index);
        int[][] parts =
        [
            .. all.Select(type =>
                type.Uses.SelectMany(use => use.Parts()).OfType<Declared>().Select(part => index[part]).ToArray()
            ),
        ];
        int[] shapes = Refine(Number(all.Select(Outline)), parts);

        // A type with no name of its own joins the first of its shape that has one. Not so an enum: an issue's state is no CampaignState.
        string?[] labels =
        [
            .. all.Select(type =>
                formerName(type)
                ?? (
                    type.Given is null ? null
                    : type.Title is null ? "=" + type.Given
                    : "~" + type.Title
                )
            ),
        ];
        Dictionary<int, string?> usual = [];
        Dictionary<(int, string?), string?> former = [];
        for (int i = 0; i < all.Count; i++)
        {
            _ =
                labels[i] is not null
                && all[i] is not ((EnumType or NumbersType) and { Given: not null })
                && usual.TryAdd(shapes[i], labels[i]);
            _ =
                all[i].Given is not null
                && formerName(all[i]) is not null
                && former.TryAdd((shapes[i], all[i].Given), labels[i]);
        }

        int[] classes = Refine(
            Number(
                labels.Select(
                    (label, i) =>
                        $"{shapes[i]} {(label is ['=' or '~', ..] ? former.GetValueOrDefault((shapes[i], all[i].Given), label) : label ?? usual.GetValueOrDefault(shapes[i]))}"
                )
            ),
            parts
        );
        return [.. all.GroupBy(type => classes[index[type]]).Select(Join)];
    }

    private static Declared Join(IEnumerable<Declared> twins)
    {
        Declared first = twins.MinBy(type => (type.Given?.Length ?? int.MaxValue, type.Travel))!;
        foreach (Declared twin in twins.Where(twin => twin != first))
        {
            twin.Same = first;
            first.Hints.AddRange(twin.Hints.Select(hint => hint with { Key = Names.KeyOf(hint, twin.Travel) }));
        }

        return first;
    }

    private static List<Declared> Reachable(IEnumerable<Use> roots)
    {
        HashSet<Declared> seen = [];
        List<Declared> all = [.. New(roots)];
        for (int i = 0; i < all.Count; i++)
        {
            all.AddRange(New(all[i].Uses));
        }

        return all;

        IEnumerable<Declared> New(IEnumerable<Use> uses) =>
            uses.SelectMany(use => use.Parts()).OfType<Declared>().Where(seen.Add);
    }

    /// <summary>Splits classes until the members of each have their parts in the same classes, which also holds for recursive types.</summary>
    private static int[] Refine(int[] classes, int[][] parts)
    {
        while (true)
        {
            int[] finer = Number(
                classes.Select(
                    (own, i) => $"{own}:{string.Join(',', Array.ConvertAll(parts[i], part => classes[part]))}"
                )
            );
            if (finer.AsSpan().SequenceEqual(classes))
            {
                return classes;
            }

            classes = finer;
        }
    }

    private static int[] Number(IEnumerable<string> keys)
    {
        Dictionary<string, int> numbers = [];
        return [.. keys.Select(key => numbers.TryAdd(key, numbers.Count) ? numbers.Count - 1 : numbers[key])];
    }

    /// <summary>All of a shape but the declared types within it. It puts the members in order, so that the document's order does not matter.</summary>
    private static string Outline(Declared type)
    {
        var text = new StringBuilder();
        switch (type)
        {
            case EnumType values:
                text.Append("enum\0").AppendJoin('\0', values.Values.Order(StringComparer.Ordinal));
                break;
            case NumbersType numbers:
                text.Append(numbers.Number.Name)
                    .Append(numbers.IsFlags)
                    .Append('\0')
                    .AppendJoin('\0', numbers.Members.OrderBy(member => member.Value));
                break;
            case UnionType union:
                union.Options.ForEach(option =>
                    Append(
                        text.Append("case\0").Append(option.Field).Append('\0').AppendJoin('\0', option.Tags ?? []),
                        option.Use
                    )
                );
                break;
            case RecordType record:
                text.Append(record.IsEnvelope ? record.Hints[0].Key : "").Append(record.KeepsOthers);
                foreach (Field field in record.Sorted)
                {
                    Append(
                        text.Append('\0')
                            .Append(field.Wire)
                            .Append('\0')
                            .Append(field.Constant)
                            .Append(field.IsRequired)
                            .Append(field.KeepsAbsence),
                        field.Use with
                        {
                            IsNullable = field.MayBeNull,
                        }
                    );
                }

                break;
        }

        return text.ToString();
    }

    private static void Append(StringBuilder text, Use use)
    {
        text.Append(use.IsNullable ? '?' : '!')
            .Append(
                use.Kind switch
                {
                    Builtin builtin => builtin.Name,
                    Container container => container.IsMap ? "{" : "[",
                    _ => "@",
                }
            );
        if (use.Kind is Container { Item: var item })
        {
            Append(text, item);
        }
    }
}
