namespace Keyway.Tool.Import;

/// <summary>
/// Settles the constraints of a record that stands for several schemas. Under <see cref="TypingRules.First"/>, schemas
/// are merged even if their constraints differ. The record must not refuse what one of them allows.
/// </summary>
internal static class SharedConstraints
{
    public static void KeepOnlyCommon(IEnumerable<DeclaredType> types, ImportReport report)
    {
        foreach (RecordType record in types.OfType<RecordType>().Where(record => record.Duplicates.Count > 0))
        {
            ILookup<string, RecordField> twinsByName = record
                .Duplicates.OfType<RecordType>()
                .SelectMany(duplicate => duplicate.Fields)
                .ToLookup(field => field.WireName);
            foreach (RecordField field in record.Fields)
            {
                Settle(field, [field, .. twinsByName[field.WireName]], report);
            }
        }
    }

    private static void Settle(RecordField kept, RecordField[] twins, ImportReport report)
    {
        Constraint[] disputed = [.. twins.SelectMany(twin => twin.Constraints).Where(rule => !IsCommon(rule))];
        foreach (Constraint constraint in disputed)
        {
            report.Warn(constraint.Keyword, "It is not checked, because its type also stands for a schema without it.");
        }

        kept.Constraints = [.. kept.Constraints.Except(disputed)];

        bool IsCommon(Constraint constraint) =>
            twins.All(twin => twin.Constraints.Any(other => other.Spelling == constraint.Spelling));
    }
}
