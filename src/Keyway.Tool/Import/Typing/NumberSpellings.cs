using System.Text.RegularExpressions;

namespace Keyway.Tool.Import;

/// <summary>Recognizes the schemas that mean a plain number, although they do not simply say so.</summary>
internal static partial class NumberSpellings
{
    /// <summary>
    /// The kind of number for a schema that allows a number, or the same number in a string. It is null for any other
    /// schema. ASP.NET Core spells each number so: <c>type: [integer, string]</c>, with a pattern of digits.
    /// </summary>
    public static JsonKind? KindOfQuotable(UnfoldedSchema schema)
    {
        if (schema.Annotation("pattern")?.Text is not { } pattern || schema.AllowedValues() is not null)
        {
            return null;
        }

        string plain = pattern.Replace("(?:", "(", StringComparison.Ordinal);
        Match match = PatternOfNumber().Match(plain.Replace("[0-9]", @"\d", StringComparison.Ordinal));
        if (!match.Success)
        {
            return null;
        }

        JsonKind kindInQuotes = match.Groups["fraction"].Success ? JsonKind.Number : JsonKind.Integer;
        return KindsOf(schema) switch
        {
            [JsonKind.String, JsonKind.Integer] => kindInQuotes,
            [JsonKind.String, JsonKind.Number] or [JsonKind.String, JsonKind.Integer, JsonKind.Number] =>
                JsonKind.Number,

            // OpenAPI 3.0 has no list of types, so there the type may be left out. The format still tells.
            [] when !schema.HasChoice && FormatOfNumber().IsMatch(schema.Format ?? "") => kindInQuotes,
            _ => null,
        };
    }

    /// <summary>Whether a schema states no type, and lists only whole numbers, as <c>enum: [1.0, 2]</c> does.</summary>
    public static bool ListsOnlyIntegers(UnfoldedSchema schema)
    {
        return !schema.HasChoice
            && !schema.Has("type")
            && schema.AllowedValues() is { Length: > 0 } values
            && values.All(value => value.WholeNumber is not null);
    }

    /// <summary>The kinds in the schema's own type, or else in the entries of its choice, in order.</summary>
    private static JsonKind[] KindsOf(UnfoldedSchema schema)
    {
        IEnumerable<JsonKind> inChoices = schema
            .Facets.Where(facet => facet.IsChoice)
            .SelectMany(choice => choice.Node.Items)
            .SelectMany(entry => entry["type"] is null ? [JsonKind.Object] : JsonKinds.StatedBy(entry));
        return [.. schema.Kinds().Union(inChoices).Where(kind => kind != JsonKind.Null).Order()];
    }

    // Matches the text of a pattern such as ^-?(0|[1-9]\d*)(\.\d+)?([eE][+-]?\d+)?$
    [GeneratedRegex(
        @"^\^(-\?)?(\(0\|\[1-9\]\\d\*\)|\\d\+)(?<fraction>\(\\\.\\d\+\)\?)?(\(\[eE\]\[(\+-|-\+)\]\?\\d\+\)\?)?\$\z"
    )]
    private static partial Regex PatternOfNumber();

    [GeneratedRegex(@"^(u?int(8|16|32|64)|float|double|decimal)\z")]
    private static partial Regex FormatOfNumber();
}
