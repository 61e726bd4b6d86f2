using System.Text;

namespace Keyway.Tool.Import;

/// <summary>
/// Sums up the shape of a declared type as a text, which <see cref="DuplicateTypeMerger"/> compares with others and
/// nothing ever parses. Where a field or an option has a declared type, the text only says "@", because the merger
/// compares those types separately. Fields and enum values are sorted, so that their order in the document does not
/// matter.
/// </summary>
internal static class TypeFingerprint
{
    private const char Separator = '\0';

    public static string Of(DeclaredType type)
    {
        StringBuilder text = new StringBuilder(type.MergeKey).Append(Separator);
        switch (type)
        {
            case StringEnumType strings:
                text.Append("enum").Append(Separator);
                text.AppendJoin(Separator, strings.Values.Order(StringComparer.Ordinal));
                break;
            case IntegerEnumType integers:
                text.Append(integers.Underlying.Spelling).Append(integers.IsFlags).Append(Separator);
                text.AppendJoin(Separator, integers.Members.OrderBy(member => member.Value));
                break;
            case UnionType union:
                union.Options.ForEach(option => AppendOption(text, option));
                break;
            case RecordType record:
                AppendRecord(text, record);
                break;
        }

        return text.ToString();
    }

    private static void AppendOption(StringBuilder text, UnionOption option)
    {
        text.Append("case").Append(Separator);
        text.Append(option.Signature).Append(Separator);
        AppendType(text, option.Type, isNullable: false);
    }

    private static void AppendRecord(StringBuilder text, RecordType record)
    {
        // An envelope gathers the inputs or the responses of one operation, and must merge with no other type. The key
        // of its first hint names that operation, which makes the text unique.
        if (record.IsEnvelope)
        {
            text.Append(record.Hints[0].Key);
        }

        text.Append(record.KeepsUnknownFields);
        foreach (RecordField field in record.SortedFields)
        {
            text.Append(Separator).Append(field.WireName).Append(Separator);
            text.Append(field.Constant).Append(field.Preset).Append(field.IsRequired).Append(field.KeepsAbsence);
            AppendType(text, field.Use.Type, field.MayBeNull);
        }
    }

    private static void AppendType(StringBuilder text, CSharpType type, bool isNullable)
    {
        string mark = type switch
        {
            BuiltinType => type.Spelling,
            MapType => "{",
            ArrayType => "[",
            _ => "@",
        };
        text.Append(isNullable ? '?' : '!').Append(mark);
        if (type is CollectionType collection)
        {
            AppendType(text, collection.Item.Type, collection.Item.IsNullable);
        }
    }
}
