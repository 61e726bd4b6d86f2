using System.Text.Json.Nodes;

namespace Keyway.Tool.Import;

/// <summary>
/// Reads the JSON Schema of an object for the <see cref="TypeReader"/>. An object with named properties becomes a
/// record. So does an object that must be empty, because it names no properties and forbids all others. Any other
/// object becomes a dictionary.
/// </summary>
internal sealed class ObjectTypeReader(TypeReader types, SchemaUnfolder unfolder, ImportReport report)
{
    private readonly ConditionalProperties _conditionals = new(unfolder);

    public CSharpType Read(UnfoldedSchema schema, TransferMode mode, NameHint hint)
    {
        DocumentNode placeForMessages = PlaceForMessages(schema);
        DocumentNode? otherValues = SchemaOfOtherValues(schema);
        bool allowsOthers = otherValues is not null || schema.Has("patternProperties");

        // Keyword and Has search only the schemas that shape the C# type. Annotation searches all that $ref and allOf
        // bring together. It is needed here, because "additionalProperties: false" alone does not count as shaping.
        bool forbidsOthers = !allowsOthers && schema.Annotation("additionalProperties")?.IsFalse == true;
        bool namesProperties =
            schema.Properties.Any() || (types.Rules != TypingRules.First && _conditionals.Of(schema).Count > 0);
        if (!namesProperties && !forbidsOthers)
        {
            return ReadMap(otherValues, placeForMessages, mode, hint);
        }

        // A record keeps the values that it does not name as JsonElement. If the document gives them a schema, that
        // type is lost. FallBack is called here only for its warning.
        if (otherValues?.Json is JsonObject { Count: > 0 })
        {
            types.FallBack(otherValues, "it stands beside named properties");
        }

        var record = new RecordType(mode)
        {
            KeepsUnknownFields = allowsOthers || schema.Keyword("unevaluatedProperties") is { IsFalse: false },
            IsClosed = forbidsOthers,
        };

        // A field may refer back to this record, so the fields are read only after the TypeReader knows the record.
        types.FillLater(placeForMessages, () => AddFields(record, schema, hint));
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
        // A required string with only one allowed value becomes a constant, and not an enum with one member.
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
            Constraints = constant is null ? types.Constraints.Read(schema, use.Type) : [],
            MayBeQuoted = use.Innermost is BuiltinType { IsNumber: true } && MayBeQuoted(schema, use),
            ListedValues = ListedValues.Of(schema, unfolder),
            // A caller may leave this field out or send null, and the server can tell the two apart.
            KeepsAbsence = mode == TransferMode.Request && !isRequired && use.IsNullable,
        };
    }

    /// <summary>
    /// Gives a schema the properties that its owner adds to it under a condition. If the owner adds none, the schema
    /// stays as it is, and so keeps its type.
    /// </summary>
    public UnfoldedSchema Refine(UnfoldedSchema schema, DocumentNode[] refinements)
    {
        if (refinements is [])
        {
            return schema;
        }

        if (schema.Kinds() is [JsonKind.Array])
        {
            return schema with { Refinements = refinements };
        }

        IEnumerable<string> known = schema.Properties.Select(property => property.Key);
        if (!_conditionals.Under(refinements).Select(property => property.Key).Except(known).Any())
        {
            return schema;
        }

        if (unfolder.WithoutNullChoice(schema) is { HasChoice: false } plain)
        {
            // With no properties of its own, the value is a dictionary or a JsonElement, which loses nothing.
            bool isNullable = schema.IsNullable || schema.HasChoice;
            return plain.Properties.Any()
                ? plain with
                {
                    Refinements = refinements,
                    NamedSource = null,
                    IsNullable = isNullable,
                }
                : schema;
        }

        report.Warn(refinements[0], "The properties that this condition adds to a union are left out.");
        return schema;
    }

    /// <summary>
    /// Where a warning or an error about the object points. The best place is its named schema, such as Pet. Next is
    /// the last of <c>KeywordFacets</c>, the schemas whose keywords shape the type, from general to specific. For
    /// <c>{ allOf: [Pet, { properties: ... }] }</c>, that is the part after Pet. Failing both, it is the place where
    /// the object is used.
    /// </summary>
    private static DocumentNode PlaceForMessages(UnfoldedSchema schema) =>
        schema.NamedSource ?? schema.KeywordFacets.LastOrDefault() ?? schema.Outermost;

    /// <summary>The one schema for the values that <c>properties</c> does not name, if there is just one.</summary>
    private static DocumentNode? SchemaOfOtherValues(UnfoldedSchema schema)
    {
        if (schema.Keyword("additionalProperties") is { IsFalse: false } additional)
        {
            return additional;
        }

        return schema.Keyword("patternProperties")?.Members.ToArray() is [var onlyPattern] ? onlyPattern : null;
    }

    /// <summary>The members of a multipart form are its parts. Any other member is sent as its owner is.</summary>
    private static TransferMode ModeOfMembers(TransferMode ownerMode) =>
        ownerMode == TransferMode.Multipart ? TransferMode.Part : ownerMode;

    private MapType ReadMap(DocumentNode? valueSchema, DocumentNode placeForMessages, TransferMode mode, NameHint hint)
    {
        if (valueSchema?.Json is not JsonObject)
        {
            return new MapType(types.FallBack(placeForMessages, "it is an object of any values"));
        }

        NameHint valueHint = hint with { Key = hint.Key + "{}", Word = hint.Word + "Value" };
        return new MapType(types.ReadItem(unfolder.Unfold(valueSchema), ModeOfMembers(mode), valueHint));
    }

    private void AddFields(RecordType record, UnfoldedSchema schema, NameHint hint)
    {
        HashSet<string?> requiredNames = [.. schema.RequiredNames()];

        // A write-only property is not sent in a response, nor a read-only one in a request. It still gets a field, but
        // the field is optional even if the schema lists the property as required.
        string keywordForOptional = record.Mode == TransferMode.Response ? "writeOnly" : "readOnly";

        ILookup<string, DocumentNode> conditionals = _conditionals.Of(schema);

        // The schema "false" forbids a property.
        IEnumerable<DocumentNode> allowed = schema.Properties.Where(property => !property.IsFalse);
        foreach (IGrouping<string, DocumentNode> schemasOfProperty in allowed.GroupBy(property => property.Key))
        {
            string name = schemasOfProperty.Key;
            UnfoldedSchema property = Refine(unfolder.UnfoldAll(schemasOfProperty), [.. conditionals[name]]);
            bool isListed = requiredNames.Contains(name) || CallsItselfRequired(property);
            bool isRequired = isListed && property.Annotation(keywordForOptional)?.IsTrue != true;
            record.Fields.Add(ReadField(name, property, isRequired, record, hint));
        }

        var conditionalFields = new ConditionalFieldReader(types, unfolder);
        foreach (IGrouping<string, DocumentNode> alternatives in conditionals)
        {
            if (!record.Fields.Exists(field => field.WireName == alternatives.Key))
            {
                record.Fields.Add(conditionalFields.Read(alternatives.Key, [.. alternatives], record, hint));
            }
        }
    }

    /// <summary>Early drafts of JSON Schema had <c>required: true</c> on the property, and authors still write it.</summary>
    private bool CallsItselfRequired(UnfoldedSchema property)
    {
        if (property.Outermost["required"] is not { IsTrue: true } flag)
        {
            return false;
        }

        bool isAccepted = types.Rules != TypingRules.First;
        string outcome = isAccepted ? "The property is required." : "It is ignored, as in the first import.";
        report.Warn(flag, $"\"required\" must be a list in the object. {outcome}");
        return isAccepted;
    }

    /// <summary>Whether the number within a field's collections is one that may stand in a string.</summary>
    private bool MayBeQuoted(UnfoldedSchema schema, TypeUse use)
    {
        UnfoldedSchema plain = unfolder.WithoutNullChoice(schema);
        if (use.Type is not CollectionType collection)
        {
            return NumberSpellings.KindOfQuotable(plain) is not null;
        }

        DocumentNode? items = collection is MapType ? SchemaOfOtherValues(plain) : plain.Keyword("items");
        return items is not null && MayBeQuoted(unfolder.Unfold(items), collection.Item);
    }
}
