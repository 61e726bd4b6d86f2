namespace Keyway.Tool.Import;

/// <summary>
/// Reads a property that an object has only under a condition. Each condition may describe the property in its own way,
/// and the field must fit them all. So the field is optional, and has no constraints.
/// </summary>
internal sealed class ConditionalFieldReader(TypeReader types, SchemaUnfolder unfolder)
{
    public RecordField Read(string name, DocumentNode[] alternatives, RecordType owner, NameHint ownerHint)
    {
        UnfoldedSchema[] typed = [.. alternatives.Select(unfolder.Unfold).Where(GivesType)];
        UnfoldedSchema first = typed.FirstOrDefault() ?? unfolder.Unfold(alternatives[0]);
        bool isNullable = first.IsNullable || typed.Any(other => other.IsNullable);
        bool areAlike = typed.All(other => first.Includes(other) && other.Includes(first));

        // A value under "if" is one to test for, and not all that the property may have.
        bool listsOnlySome = first.AllowedValues() is { } values && (values.Length == 1 || IsTested(first));
        if (areAlike && !listsOnlySome)
        {
            UnfoldedSchema schema = first with { IsNullable = isNullable };
            return types.Objects.ReadField(name, schema, isRequired: false, owner, ownerHint) with { Constraints = [] };
        }

        TypeUse use = typed.Select(PlainScalarFor).Distinct().ToArray() is [{ } scalar]
            ? new TypeUse(scalar, isNullable)
            : types.FallBack(alternatives[0], "its type depends on a condition");
        return new RecordField(name, use, IsRequired: false) { Docs = first.Annotation("description")?.Text };
    }

    private static bool GivesType(UnfoldedSchema schema) => schema.HasChoice || schema.Kinds() is not [];

    private static bool IsTested(UnfoldedSchema property) => property.Outermost.Parent?.Parent?.Key == "if";

    private static CSharpType? PlainScalarFor(UnfoldedSchema schema) =>
        schema.Kinds() switch
        {
            _ when schema.HasChoice => null,
            [JsonKind.String] => ScalarTypes.ForStringFormat(schema),
            [JsonKind.Integer] => ScalarTypes.ForInteger(schema, TransferMode.Response, members: []),
            [JsonKind.Number] => ScalarTypes.ForNumber(schema),
            [JsonKind.Boolean] => BuiltinType.Boolean,
            _ => null,
        };
}
