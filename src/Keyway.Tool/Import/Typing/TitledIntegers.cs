namespace Keyway.Tool.Import;

/// <summary>An enum in the spelling of OpenAPI 3.1: <c>oneOf: [{ title: LOW, const: 1 }, ...]</c>.</summary>
/// <param name="Definition">The schema that has the choice.</param>
/// <param name="Members">The titles and their values.</param>
/// <param name="IsNullable">Whether an entry allows null.</param>
internal sealed record TitledIntegers(DocumentNode Definition, NamedInteger[] Members, bool IsNullable)
{
    /// <summary>Gives the enum, or null unless the schema's only choice is one of titled integers.</summary>
    public static TitledIntegers? In(UnfoldedSchema schema, SchemaUnfolder unfolder)
    {
        if (!schema.HasChoice || schema.Facets.Where(facet => facet.IsChoice).ToArray() is not [var choice])
        {
            return null;
        }

        List<NamedInteger> members = [];
        bool isNullable = false;
        foreach (UnfoldedSchema entry in choice.Node.Items.Select(unfolder.Unfold))
        {
            isNullable |= entry.IsNullable || entry.AllowsOnlyNull;
            if (MemberFor(entry) is { } member)
            {
                members.Add(member);
            }
            else if (!entry.AllowsOnlyNull && !IsAnyInteger(entry))
            {
                return null;
            }
        }

        bool allowsFractions = schema.Kinds() is [JsonKind.Number] && choice.Node.Items.Count() > members.Count;
        return members is [] || allowsFractions ? null : new(choice.Node.Parent!, [.. members.Distinct()], isNullable);
    }

    private static NamedInteger? MemberFor(UnfoldedSchema entry)
    {
        if (entry.HasChoice || entry.AllowedValues() is not [{ WholeNumber: { } value }])
        {
            return null;
        }

        return entry.Annotation("title")?.Text is { } title ? new NamedInteger(title, value) : null;
    }

    /// <summary>Such an entry keeps the list open for later values, which a C# enum holds anyway.</summary>
    private static bool IsAnyInteger(UnfoldedSchema entry) =>
        !entry.HasChoice && entry.AllowedValues() is null && entry.Kinds() is [JsonKind.Integer];
}
