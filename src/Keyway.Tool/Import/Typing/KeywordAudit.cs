using System.Text.Json.Nodes;

namespace Keyway.Tool.Import;

/// <summary>
/// Warns of each keyword that says something about a value on the wire, and that the C# does not carry over. It looks
/// only at the schemas that the import has used. docs/import-types.md has the same list.
/// </summary>
internal sealed class KeywordAudit(ImportReport report)
{
    // Each keyword limits one kind of value, and says nothing about the other kinds.
    private static readonly Dictionary<string, JsonKind> KindOfConstraint = new()
    {
        ["minimum"] = JsonKind.Number,
        ["maximum"] = JsonKind.Number,
        ["exclusiveMinimum"] = JsonKind.Number,
        ["exclusiveMaximum"] = JsonKind.Number,
        ["multipleOf"] = JsonKind.Number,
        ["minLength"] = JsonKind.String,
        ["maxLength"] = JsonKind.String,
        ["pattern"] = JsonKind.String,
        ["minItems"] = JsonKind.Array,
        ["maxItems"] = JsonKind.Array,
        ["uniqueItems"] = JsonKind.Array,
        ["minProperties"] = JsonKind.Object,
        ["maxProperties"] = JsonKind.Object,
    };

    private static readonly Dictionary<string, string> NeverCarried = new()
    {
        ["not"] = "\"not\" is not checked, so the type allows values that the document forbids.",
        ["if"] = "The condition is not checked. Properties under \"if\", \"then\" and \"else\" are optional.",
        ["dependentSchemas"] = "\"dependentSchemas\" is not checked. The properties under it are optional.",
        ["dependencies"] = "\"dependencies\" is not checked. The properties under it are optional.",
        ["dependentRequired"] = "\"dependentRequired\" is not checked.",
        ["propertyNames"] = "\"propertyNames\" is not checked, so a key may be any string.",
        ["contains"] = "\"contains\" is not checked, nor are \"minContains\" and \"maxContains\".",
        ["unevaluatedItems"] = "\"unevaluatedItems\" gives the items no type, and is not checked.",
        ["additionalItems"] = "\"additionalItems\" gives the items no type, and is not checked.",
        ["contentSchema"] = "\"contentSchema\" gives no type. The value stays encoded in its string.",
        ["$dynamicRef"] = "\"$dynamicRef\" is not followed, so it gives no type.",
        ["$recursiveRef"] = "\"$recursiveRef\" is not followed, so it gives no type.",
    };

    private readonly Dictionary<DocumentNode, DocumentNode[]> _constraintsOfSchema = [];
    private readonly HashSet<DocumentNode> _carried = [];

    /// <summary>Looks at a schema that the import uses.</summary>
    public void Note(UnfoldedSchema schema)
    {
        foreach (DocumentNode source in schema.Sources)
        {
            ConstraintsOf(source);
        }
    }

    /// <summary>The keywords of one schema that could become validation attributes.</summary>
    public DocumentNode[] ConstraintsOf(DocumentNode schema)
    {
        if (!_constraintsOfSchema.TryGetValue(schema, out DocumentNode[]? constraints))
        {
            constraints = Inspect(schema);
            _constraintsOfSchema[schema] = constraints;
        }

        return constraints;
    }

    /// <summary>Warns of the constraints on a collection's items, even if a field has attributes for that schema.</summary>
    public void NoteItems(UnfoldedSchema items, CSharpType type)
    {
        if (type is StringEnumType or IntegerEnumType || NumberSpellings.KindOfQuotable(items) is not null)
        {
            return;
        }

        foreach (DocumentNode keyword in items.Sources.SelectMany(ConstraintsOf))
        {
            report.Warn(keyword, "The constraint is not checked on the items of a list or a dictionary.");
            _carried.Add(keyword);
        }
    }

    public void MarkCarried(IEnumerable<DocumentNode> keywords) => _carried.UnionWith(keywords);

    /// <summary>Warns of the constraints that no attribute stands for. Call it when all types are read.</summary>
    public void WarnOfUncheckedConstraints()
    {
        foreach (DocumentNode keyword in _constraintsOfSchema.Values.SelectMany(keywords => keywords))
        {
            if (!_carried.Contains(keyword))
            {
                report.Warn(keyword, "The constraint is not checked, because no attribute can say it here.");
            }
        }
    }

    private DocumentNode[] Inspect(DocumentNode schema)
    {
        if (schema.Json is not JsonObject members)
        {
            return [];
        }

        List<DocumentNode> constraints = [];
        foreach (var (key, value) in members)
        {
            if (value is null)
            {
                continue;
            }

            if (NeverCarried.TryGetValue(key, out string? warning))
            {
                report.Warn(schema[key]!, warning);
            }
            else if (
                KindOfConstraint.TryGetValue(key, out JsonKind kind)
                && MayBe(schema, kind)
                && !AllowsEverything(schema[key]!)
            )
            {
                constraints.Add(schema[key]!);
            }
        }

        return [.. constraints];
    }

    private static bool MayBe(DocumentNode schema, JsonKind kind)
    {
        JsonKind[] stated = JsonKinds.StatedBy(schema);
        return stated is [] || stated.Contains(kind) || (kind == JsonKind.Number && stated.Contains(JsonKind.Integer));
    }

    private static bool AllowsEverything(DocumentNode keyword) =>
        keyword.IsFalse || keyword is { Key: "minLength" or "minItems" or "minProperties", Number: 0 };
}
