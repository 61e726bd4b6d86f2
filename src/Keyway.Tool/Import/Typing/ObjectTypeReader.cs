using System.Text.Json.Nodes;

namespace Keyway.Tool.Import;

/// <summary>
/// Reads the JSON Schema of an object for the <see cref="TypeReader"/>. An object with named properties becomes a
/// record. So does an object that must be empty, because it names no properties and forbids all others. Any other
/// object becomes a dictionary.
/// </summary>
internal sealed class ObjectTypeReader(TypeReader types, SchemaUnfolder unfolder)
{
    public CSharpType Read(UnfoldedSchema schema, TransferMode mode, NameHint hint)
    {
        DocumentNode place = schema.NamedSource ?? schema.KeywordFacets.LastOrDefault() ?? schema.Outermost;
        DocumentNode? otherValues = SchemaOfOtherValues(schema);
        bool allowsOthers = otherValues is not null || schema.Has("patternProperties");
        bool forbidsOthers = !allowsOthers && schema.Annotation("additionalProperties")?.IsFalse == true;
        if (!schema.Properties.Any() && !forbidsOthers)
        {
            return ReadMap(otherValues, place, mode, hint);
        }

        // A record keeps its other values as JsonElement, which deserves a warning if the document gives them a type.
        if (otherValues?.Json is JsonObject { Count: > 0 })
        {
            types.FallBack(otherValues, "it stands beside named properties");
        }

        var record = new RecordType(mode) { KeepsUnknownFields = allowsOthers };
        types.FillLater(place, () => AddFields(record, schema, hint));
        return record;
    }

    /// <summary>Reads one property as a field for a record.</summary>
    /// <param name="name">The property's name in the document.</param>
    /// <param name="schema">The property's schema.</param>
    /// <param name="isRequired">Whether the property is always there.</param>
    /// <param name="owner">The record that the field is for.</param>
    /// <param name="ownerHint">The place where that record was met.</param>
    public RecordField ReadField(
        string name,
        UnfoldedSchema schema,
        bool isRequired,
        RecordType owner,
        NameHint ownerHint
    )
    {
        bool isAlwaysString = isRequired && !schema.IsNullable && schema.Kinds() is [JsonKind.String];
        string? constant = isAlwaysString ? schema.SoleValue() : null;

        TransferMode mode = ModeOfMembers(owner.Mode);
        var hint = new NameHint($"{ownerHint.Key}/{name}", CSharpNames.Pascal(name), owner);
        TypeUse use = constant is null ? types.Read(schema, mode, hint) : new TypeUse(BuiltinType.String);
        return new RecordField(name, use, isRequired)
        {
            Docs = SchemaDocs.Of(schema),
            IsDeprecated = schema.Annotation("deprecated")?.IsTrue == true,
            Constant = constant,
            KeepsAbsence = mode == TransferMode.Request && !isRequired && use.IsNullable,
        };
    }

    /// <summary>The one schema for the values that <c>properties</c> does not name, if there is just one.</summary>
    private static DocumentNode? SchemaOfOtherValues(UnfoldedSchema schema)
    {
        if (schema.Keyword("additionalProperties") is { IsFalse: false } additional)
        {
            return additional;
        }

        return schema.Keyword("patternProperties")?.Members.ToArray() is [var onlyPattern] ? onlyPattern : null;
    }

    private static TransferMode ModeOfMembers(TransferMode ownerMode) =>
        ownerMode == TransferMode.Multipart ? TransferMode.Part : ownerMode;

    private MapType ReadMap(DocumentNode? valueSchema, DocumentNode place, TransferMode mode, NameHint hint)
    {
        if (valueSchema?.Json is not JsonObject)
        {
            return new MapType(types.FallBack(place, "it is an object of any values"));
        }

        NameHint valueHint = hint with { Key = hint.Key + "{}", Word = hint.Word + "Value" };
        return new MapType(types.Read(valueSchema, ModeOfMembers(mode), valueHint));
    }

    private void AddFields(RecordType record, UnfoldedSchema schema, NameHint hint)
    {
        HashSet<string?> requiredNames = [.. schema.RequiredNames()];

        // A response lacks what is write-only, and a request lacks what is read-only, even if that is required.
        string keywordForAbsent = record.Mode == TransferMode.Response ? "writeOnly" : "readOnly";

        // The schema "false" forbids a property.
        IEnumerable<DocumentNode> allowed = schema.Properties.Where(property => !property.IsFalse);
        foreach (IGrouping<string, DocumentNode> schemasOfProperty in allowed.GroupBy(property => property.Key))
        {
            string name = schemasOfProperty.Key;
            UnfoldedSchema property = unfolder.UnfoldAll(schemasOfProperty);
            bool isRequired = requiredNames.Contains(name) && property.Annotation(keywordForAbsent)?.IsTrue != true;
            record.Fields.Add(ReadField(name, property, isRequired, record, hint));
        }
    }
}
