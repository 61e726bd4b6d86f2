using System.Text.RegularExpressions;

namespace Keyway.Tool.Import;

/// <summary>Names the declared types and their members.</summary>
internal sealed partial class TypeNamer(Names names, string schema)
{
    private static readonly HashSet<string> OfEveryType =
    [
        "Equals",
        "GetHashCode",
        "GetType",
        "ToString",
        "MemberwiseClone",
        "ReferenceEquals",
        "Finalize",
        "Clone",
        "EqualityContract",
        "PrintMembers",
        "Deconstruct",
    ];

    private readonly HashSet<Declared> _unnamed = [];

    /// <summary>The scope of all types, interfaces included. The schemas, and what is generated beside them, have their names first.</summary>
    public Names.Scope Types { get; } =
        names.Open(
            "types",
            name =>
                IsReserved(name)
                || (
                    name.StartsWith(schema, StringComparison.OrdinalIgnoreCase)
                    && BesideSchema().IsMatch(name[schema.Length..])
                ),
            "Model"
        );

    public static bool IsObjectMember(string name) => OfEveryType.Contains(name);

    public static bool IsReserved(string name) =>
        OfEveryType.Contains(name) || UsedByCode().IsMatch(name) || Device().IsMatch(name);

    public string? FormerName(Declared type) => Types.Former(Keys(type))?.Name;

    public void Name(List<Declared> types)
    {
        _unnamed.UnionWith(types);

        // Of types that once shared a name and now differ, the one that it was made for keeps it.
        foreach (
            Declared type in types.OrderBy(type =>
                (
                    Types.Former(Keys(type))?.Rank ?? int.MaxValue,
                    type.Given is null,
                    type is not RecordType { IsEnvelope: true },
                    type.Given is null ? default : type.Travel
                )
            )
        )
        {
            NameOf(type);
        }

        foreach (RecordType record in types.OfType<RecordType>())
        {
            // Plain names first, so that "links" is Links even if "_links" stands before it. A route's parameters keep their own.
            Names.Scope members = Members(
                record,
                "JsonIgnoreCondition",
                "ValueStyle",
                record.KeepsOthers ? "AdditionalProperties" : ""
            );
            foreach (
                Field field in record.Fields.OrderBy(field =>
                    (field.Place != "path", field.Wire is [var first, ..] && !char.IsLetterOrDigit(first))
                )
            )
            {
                field.Name = members.Claim(
                    [$"{field.Place} {field.Wire}".TrimStart()],
                    Words.Pascal(field.Wire),
                    Words.Pascal(field.Wire) + (field.Place is null ? "" : Words.Pascal(field.Place))
                );
            }
        }
    }

    public Names.Scope Members(Declared type, params string[] reserved) =>
        names.Open(
            "type " + type.Name,
            name => name == type.Name || OfEveryType.Contains(name) || reserved.Contains(name),
            "Value"
        );

    private static string[] Keys(Declared type) =>
        [.. type.Hints.Select(hint => Names.KeyOf(hint, type.Travel)).Distinct()];

    // A union whose cases have joined an outer one is not written, but still lends its word to them.
    private string NameOf(Declared type) =>
        _unnamed.Remove(type.Same) ? type.Same.Name = Types.Claim(Keys(type.Same), Wishes(type.Same))
        : type.Name.Length > 0 ? type.Name
        : type.Hints[0].Word;

    /// <summary>A name that says the whole shape, such as TextOrInteger or OpenOrClosed, if a short one does.</summary>
    private static string? Spelled(Declared type) =>
        (
            type switch
            {
                EnumType { Values.Length: 2 or 3 } few => few.Values.Select(Words.Pascal).ToArray(),
                UnionType union when union.Uses.All(use => use.Parts().All(part => part is not Declared)) =>
                [
                    .. union.Uses.Select(use => Words.OfKind(use.Kind)).Distinct(),
                ],
                _ => [],
            }
        )
            is [_, _, ..] words
        && string.Join("Or", words) is { Length: <= 40 } name
            ? name
            : null;

    private IEnumerable<string> Wishes(Declared type)
    {
        if (type.Given is { } given)
        {
            yield return Words.Pascal(given);
            yield return Words.Pascal(given)
                + (
                    type.Travel == Travel.Response ? ""
                    : type.Travel == Travel.Request ? "Input"
                    : "Form"
                );
            yield break;
        }

        // Named types are the owners that users know.
        Hint[] known =
        [
            .. type
                .Hints.Where(other => other.Owner?.Same.Given is not null)
                .DistinctBy(other => (other.Owner!.Same.Given, other.Word)),
        ];
        Hint hint = known.FirstOrDefault() ?? type.Hints[0];
        if (type.Title is { Length: < 40 } title && title.Count(c => c == ' ') < 4)
        {
            yield return Words.Pascal(title);
            yield return Words.Pascal(title) + (type.Travel == Travel.Request ? "Input" : "");
        }

        // A shape that several places share is named for what it is, or for what they call it, and not for the first of them.
        Hint[] places =
            known.Length > 0
                ? known
                : [.. type.Hints.DistinctBy(other => (other.Owner?.Same, other.Prefix, other.Word))];
        if (places.Length > 1 && Spelled(type) is { } spelled)
        {
            yield return spelled;
        }

        if (
            places.Length > 2
            && places.CountBy(other => other.Word).MaxBy(count => count.Value) is var (word, times)
            && times * 2 > places.Length
            && !Vague().IsMatch(word)
            && !IsReserved(word)
        )
        {
            yield return word;
        }

        string owner = hint.Owner is null ? hint.Prefix : NameOf(hint.Owner).TrimStart('_');
        string whole =
            owner.EndsWith("Request", StringComparison.Ordinal) && hint.Owner is RecordType { IsEnvelope: true }
                ? owner[..^"Request".Length] + hint.Word
                : owner + hint.Word;
        yield return whole.Length <= Words.MostLength
            ? whole
            : whole[..(Words.MostLength / 2)] + whole[^(Words.MostLength / 2)..];
    }

    // The names that the written code uses, and those that would hide the namespaces or confuse the serializer's generator.
    [GeneratedRegex(
        @"^(System|Keyway|Task|ValueTask|CancellationToken|IAsyncEnumerable|Dictionary|Func|Guid|DateOnly|DateTimeOffset|CultureInfo|Union|Optional|FileData|ValueStyle|IOpenEnumValue|TResult|Value|Match|AdditionalProperties"
            + @"|Object|String|Boolean|Byte|Int32|Int64|UInt64|Single|Double|Decimal|Json(Element|IgnoreCondition|SerializerContext|SourceGenerationMode)|\w+JsonConverter"
            + @"|(Schema|Path|Http|Next|Method|Failure|In(Route|Query|Header|Cookie|Body|Response)|FormField|Discriminator|Obsolete|AllowedValues|Json\w+)Attribute)\z"
    )]
    private static partial Regex UsedByCode();

    // Windows has no files of these names.
    [GeneratedRegex(@"^(con|prn|aux|nul|com[0-9]|lpt[0-9])\z", RegexOptions.IgnoreCase)]
    private static partial Regex Device();

    [GeneratedRegex(@"^(Json|(Webhooks)?(Message|Handlers|KeyTypes|Implementations)?)\z", RegexOptions.IgnoreCase)]
    private static partial Regex BesideSchema();

    [GeneratedRegex(@"^(Body|Response|Request|Items?|Value|Type|Data|Base|Object|Action|Option[0-9]+|\w+Item)\z")]
    private static partial Regex Vague();
}
