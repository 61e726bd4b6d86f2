using System.Globalization;
using Keyway.Constraints;

namespace Keyway.Tool.Import;

/// <summary>
/// Turns keywords such as <c>maximum</c> and <c>pattern</c> into the validation attributes of a field. The
/// <see cref="KeywordAudit"/> warns of each keyword that this class does not mark as carried over.
/// </summary>
internal sealed class ConstraintReader(SchemaUnfolder unfolder, KeywordAudit audit, ImportReport report)
{
    public Constraint[] Read(UnfoldedSchema schema, CSharpType type)
    {
        DocumentNode[] sources = unfolder.WithoutNullChoice(schema).Sources;
        if (Array.TrueForAll(sources, source => audit.ConstraintsOf(source) is []))
        {
            return [];
        }

        DocumentNode[] keywords = [.. sources.SelectMany(audit.ConstraintsOf)];

        // An enum's own values say more than a limit does.
        if (type is StringEnumType or IntegerEnumType)
        {
            audit.MarkCarried(keywords);
            return [];
        }

        return [.. ForType(type, keywords.ToLookup(keyword => keyword.Key)).OfType<Constraint>()];
    }

    private IEnumerable<Constraint?> ForType(CSharpType type, ILookup<string, DocumentNode> keywords) =>
        type switch
        {
            BuiltinType { IsNumber: true } number => [ForRange(keywords, number), ForStep(keywords["multipleOf"])],
            BuiltinType when type == BuiltinType.String =>
            [
                ForCount("TextLength", keywords["minLength"], keywords["maxLength"]),
                .. keywords["pattern"].Select(ForPattern).DistinctBy(pattern => pattern?.Arguments),
            ],
            ArrayType array =>
            [
                ForCount("ItemCount", keywords["minItems"], keywords["maxItems"]),
                ForUniqueness(keywords["uniqueItems"], array.Item.Type),
            ],
            MapType => [ForCount("ItemCount", keywords["minProperties"], keywords["maxProperties"])],
            _ => [],
        };

    private Constraint? ForRange(ILookup<string, DocumentNode> keywords, BuiltinType number)
    {
        DocumentNode[] all = [.. NumberRange.Keywords.SelectMany(name => keywords[name])];
        if (all is [] || NumberRange.Of(all, number) is not { } range)
        {
            return null;
        }

        audit.MarkCarried(all);
        return range.LimitsNothing ? null : new Constraint(Namespaces.DataAnnotations, "Range", range.Spell(), all[0]);
    }

    private Constraint? ForStep(IEnumerable<DocumentNode> keywords)
    {
        // The attribute divides in decimal, so the step must fit a decimal.
        if (keywords.LastOrDefault() is not { Number: double step and > 1e-20 and < 1e20 } keyword)
        {
            return null;
        }

        audit.MarkCarried([keyword]);
        string argument = step.ToString(CultureInfo.InvariantCulture);
        return new Constraint(Namespaces.Constraints, "MultipleOf", argument, keyword);
    }

    private Constraint? ForCount(string name, IEnumerable<DocumentNode> minima, IEnumerable<DocumentNode> maxima)
    {
        DocumentNode[] all = [.. minima, .. maxima];
        int least = (int)Math.Min(minima.Max(keyword => keyword.Number) ?? 0, int.MaxValue);
        int most = (int)Math.Min(maxima.Min(keyword => keyword.Number) ?? int.MaxValue, int.MaxValue);
        if (least > most || !all.All(keyword => keyword.Number >= 0))
        {
            return null;
        }

        audit.MarkCarried(all);
        if (least == 0 && most == int.MaxValue)
        {
            return null;
        }

        string arguments = most == int.MaxValue ? $"{least}" : $"{least}, {most}";
        return new Constraint(Namespaces.Constraints, name, arguments, all[0]);
    }

    private Constraint? ForUniqueness(IEnumerable<DocumentNode> keywords, CSharpType item)
    {
        // Equals must mean what equal JSON means. It does not for a list, a record that holds one, or two offsets.
        bool isComparable =
            item is StringEnumType or IntegerEnumType or BuiltinType { IsNumber: true }
            || item == BuiltinType.String
            || item == BuiltinType.Guid
            || item == BuiltinType.Date;
        if (!isComparable || keywords.FirstOrDefault() is not { } keyword)
        {
            return null;
        }

        audit.MarkCarried(keywords);
        return new Constraint(Namespaces.Constraints, "UniqueItems", Arguments: "", keyword);
    }

    private Constraint? ForPattern(DocumentNode keyword)
    {
        if (keyword.Text is not { } pattern)
        {
            return null;
        }

        audit.MarkCarried([keyword]);
        if (ReasonToLeaveOut(pattern) is { } reason)
        {
            report.Warn(keyword, $"It is not checked. {reason}");
            return null;
        }

        return new Constraint(Namespaces.Constraints, "Pattern", CSharpText.Literal(pattern), keyword);
    }

    private static string? ReasonToLeaveOut(string pattern)
    {
        // Taken at its word, /^a$/i would refuse every string.
        if (pattern.StartsWith("/^", StringComparison.Ordinal) || pattern.EndsWith("$/", StringComparison.Ordinal))
        {
            return "The pattern has slashes around it.";
        }

        try
        {
            EcmaPattern.Translate(pattern);
            return null;
        }
        catch (NotSupportedException exception)
        {
            return exception.Message;
        }
    }
}
