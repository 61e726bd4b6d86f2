using System.Globalization;

namespace Keyway.Tool.Import;

/// <summary>Writes the few lines of figures that end a successful import.</summary>
internal static class ImportSummary
{
    public static string Of(List<Operation> operations, List<DeclaredType> types, ImportReport report)
    {
        int webhooks = operations.Count(operation => operation.IsWebhook);
        int calls = operations.Count - webhooks;
        string leftOut = report.OperationsLeftOut > 0 ? $" ({report.OperationsLeftOut} left out)" : "";

        // A link is bound if it makes the content for its target, so that the caller need not give it.
        ImportedLink[] links = [.. operations.SelectMany(operation => operation.Links)];
        int boundLinks = links.Count(link => link.Content is not null);

        RecordField[] fields = [.. types.OfType<RecordType>().SelectMany(record => record.Fields)];
        int untypedFields = fields.Count(field => IsUntyped(field.Use));
        double percent = 100.0 * untypedFields / Math.Max(1, fields.Length);
        int untypedBodies = operations.SelectMany(operation => operation.Uses).Count(IsUntyped);
        string fallbacks = string.Create(
            CultureInfo.InvariantCulture,
            $"{untypedFields} of {fields.Length} properties ({percent:0.00}%), {untypedBodies} whole bodies"
        );

        return $"""
            Operations: {calls}{leftOut}
            Webhooks: {webhooks}
            Links: {links.Length} ({boundLinks} bound)
            Types: {types.Count}
            Fallbacks to JsonElement: {fallbacks}
            Warnings: {report.Warnings.Count}
            """;
    }

    /// <summary>A line for each change that can break the code which uses the import.</summary>
    public static string OfChanges(string[] changes) =>
        string.Concat(changes.Select(change => $"{Environment.NewLine}Changed: {change}"));

    private static bool IsUntyped(TypeUse use) => use.Innermost == BuiltinType.JsonElement;
}
