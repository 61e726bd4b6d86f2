using System.Text.Json.Nodes;

namespace Keyway.Tool.Import;

/// <summary>
/// Says what a schema is about. Types of one shape are merged only within a family, so that a speaker with an id does
/// not become a Warehouse with an id.
/// </summary>
internal static class TypeFamily
{
    /// <summary>
    /// The family of the schema that defines a type. It is the schema's title or name, or the name of its property or
    /// parameter. If that says little, as "items" does, it is added to the family of the schema above. A body has
    /// nothing above it but its operation, so it is a family of its own.
    /// </summary>
    public static string Of(DocumentNode definition)
    {
        string below = "";
        DocumentNode node = definition;
        for (; node.Parent is not null; node = node.Parent)
        {
            if (TopicOf(node) is { } topic)
            {
                return topic.ToUpperInvariant() + below;
            }

            // The entries of a list, such as a oneOf, are of one family.
            if (node.Parent.Json is not JsonArray)
            {
                below = $"/{node.Key}{below}";
            }
        }

        return (TopicOf(node)?.ToUpperInvariant() ?? node.Key) + below;
    }

    /// <summary>Lets more types with no name be merged, where one name can fit all their places.</summary>
    public static void Widen(IEnumerable<DeclaredType> types)
    {
        foreach (DeclaredType type in types)
        {
            // A name such as OpenOrClosed or TextOrInteger fits everywhere.
            if (IsUnnamed(type) && TypeNamer.NameForShape(type) is not null)
            {
                type.Family = null;
            }

            if (type is RecordType { Family: not null } owner)
            {
                JoinSiblings(owner);
            }
        }
    }

    /// <summary>Properties of one object that look alike are related, as a billing and a shipping address are.</summary>
    private static void JoinSiblings(RecordType owner)
    {
        IEnumerable<RecordType> children = owner
            .Fields.Select(field => field.Use.Innermost)
            .OfType<RecordType>()
            .Where(IsUnnamed);
        foreach (IGrouping<string, RecordType> alike in children.GroupBy(FieldNamesOf))
        {
            string? family = alike.Select(child => child.Family).Min(StringComparer.Ordinal);
            foreach (RecordType child in alike)
            {
                child.Family = family;
            }
        }
    }

    private static bool IsUnnamed(DeclaredType type) => type is { DocumentName: null, Title: null };

    private static string FieldNamesOf(RecordType record) =>
        string.Join('\0', record.SortedFields.Select(field => field.WireName));

    private static string? TopicOf(DocumentNode node)
    {
        if (node.Json is not JsonObject)
        {
            return null;
        }

        if ((node["title"]?.Text ?? (node.IsNamedByKeyword ? null : node.Name)) is { } name)
        {
            return CSharpNames.Pascal(name);
        }

        // The errors of one status are alike in all operations.
        if (node is { Parent.Key: "responses", Key: ['4' or '5', ..] or "default" })
        {
            return node.Key;
        }

        string? word = node.Parent?.Key == "properties" ? node.Key : NameOfParameter(node);
        return word is null || CSharpNames.IsVague(CSharpNames.Pascal(word)) ? null : CSharpNames.Pascal(word);
    }

    private static string? NameOfParameter(DocumentNode node) =>
        node["in"]?.Text is null or "body" ? null : node["name"]?.Text;
}
