using System.Globalization;
using System.Text.Json;

namespace Keyway.Tool.Import;

/// <summary>
/// Finds the values that a schema is limited to: by <c>const</c>, by <c>enum</c>, or by a choice of such schemas.
/// </summary>
internal static class ListedValues
{
    /// <summary>Gives the values apart from null. It gives null if others are allowed, or one is no scalar.</summary>
    public static JsonScalar[]? Of(UnfoldedSchema schema, SchemaUnfolder unfolder) =>
        Find(schema, unfolder, visited: []) is { Length: > 0 } values ? values : null;

    private static JsonScalar[]? Find(UnfoldedSchema schema, SchemaUnfolder unfolder, HashSet<SchemaFacet> visited)
    {
        if (schema.AllowedValues() is { } listed)
        {
            JsonKind[] kinds = schema.Kinds();
            JsonScalar?[] values = [.. listed.Select(value => ToScalar(value, kinds))];
            return values.Contains(null) ? null : [.. values.OfType<JsonScalar>().Distinct()];
        }

        foreach (SchemaFacet choice in schema.Facets.Where(facet => facet.IsChoice && visited.Add(facet)))
        {
            if (FindInChoice(choice, unfolder, visited) is { } values)
            {
                return values;
            }
        }

        return null;
    }

    private static JsonScalar[]? FindInChoice(SchemaFacet choice, SchemaUnfolder unfolder, HashSet<SchemaFacet> visited)
    {
        List<JsonScalar> all = [];
        foreach (UnfoldedSchema entry in choice.Node.Items.Select(unfolder.Unfold).Where(each => !each.AllowsOnlyNull))
        {
            if (Find(entry, unfolder, visited) is not { } values)
            {
                return null;
            }

            all.AddRange(values);
        }

        return [.. all.Distinct()];
    }

    private static JsonScalar? ToScalar(DocumentNode value, JsonKind[] kinds)
    {
        if (value.Text is not { } text)
        {
            return null;
        }

        // YAML makes a number of text with no quotes, and authors put quotes around numbers. The type says what is meant.
        bool isQuoted = value.Json!.GetValueKind() == JsonValueKind.String;
        bool isText = kinds is [JsonKind.String] || (isQuoted && (kinds is [] || kinds.Contains(JsonKind.String)));
        if (isText)
        {
            return JsonScalar.OfString(text);
        }

        return text is "true" or "false" ? new JsonScalar(JsonKind.Boolean, text) : ToNumber(text);
    }

    private static JsonScalar? ToNumber(string text)
    {
        CultureInfo invariant = CultureInfo.InvariantCulture;
        if (long.TryParse(text, NumberStyles.Float, invariant, out long whole))
        {
            return new JsonScalar(JsonKind.Integer, whole.ToString(invariant));
        }

        bool isNumber = double.TryParse(text, NumberStyles.Float, invariant, out double number);
        return isNumber && double.IsFinite(number) ? new JsonScalar(JsonKind.Number, number.ToString(invariant)) : null;
    }
}
