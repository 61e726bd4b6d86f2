namespace Keyway.Tool.Import;

/// <summary>An object with named fields. It is written as a C# record.</summary>
internal sealed class RecordType(TransferMode mode) : DeclaredType(mode)
{
    /// <summary>The fields in the document's order.</summary>
    public List<RecordField> Fields { get; } = [];

    /// <summary>Whether the record also keeps the JSON properties that it does not declare.</summary>
    public bool KeepsUnknownFields { get; init; }

    /// <summary>Whether the document forbids the JSON properties that it does not declare.</summary>
    public bool IsClosed { get; init; }

    /// <summary>
    /// Whether the record is an envelope: a record that the import makes up to gather the parameters and the body of
    /// one operation, or its several successful responses. Each of its fields is tied to a part of the HTTP request or
    /// response.
    /// </summary>
    public bool IsEnvelope { get; init; }

    /// <summary>The fields in an order that does not depend on the document's.</summary>
    public IEnumerable<RecordField> SortedFields => Fields.OrderBy(member => member.WireName, StringComparer.Ordinal);

    public override IEnumerable<TypeUse> Uses => SortedFields.Select(member => member.Use);

    public override string MergeKey =>
        Family is null ? "" : string.Join('\0', SortedFields.Select(ChecksOf).Prepend(Family));

    private static string ChecksOf(RecordField member) =>
        string.Concat(member.Constraints.Select(constraint => constraint.Spelling)) + (member.MayBeQuoted ? "q" : "");
}
