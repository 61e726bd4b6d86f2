namespace Keyway.Tool.Import;

/// <summary>
/// Writes a <see cref="RecordType"/> as a C# record. The properties of a JSON object get the serializer's attributes.
/// The properties of an envelope get Keyway's attributes for HTTP. An envelope gathers the parameters and the body of
/// one operation, or its several successful responses.
/// </summary>
internal static class RecordTypeWriter
{
    public static void Write(CSharpFile file, RecordType record, MemberNamer memberNamer)
    {
        string declaration = $"public sealed record {record.Name}";
        if (record.Fields is [] && !record.KeepsUnknownFields)
        {
            file.Line(declaration + ";");
            return;
        }

        if (record.Fields.Exists(field => field.MayBeQuoted && !TakesNumberHandling(field)))
        {
            file.Line($"[{QuotedNumbersAttribute(file, record, memberNamer)}]");
        }

        file.OpenBlock(declaration);
        foreach (RecordField field in record.Fields)
        {
            file.Summary(field.Docs);
            WriteAttributes(file, field, record);
            WriteChecks(file, field, record, memberNamer);
            WriteProperty(file, field);
            file.Gap();
        }

        if (record.KeepsUnknownFields)
        {
            file.Usings.Add(Namespaces.Collections, Namespaces.Json, Namespaces.JsonSerialization);
            file.Summary("The fields that are none of the above.");
            file.Line("[JsonExtensionData]");
            file.Line("public Dictionary<string, JsonElement>? AdditionalProperties { get; set; }");
        }

        file.CloseBlock();
    }

    private static void WriteAttributes(CSharpFile file, RecordField field, RecordType record)
    {
        List<string> attributes = record.IsEnvelope
            ? HttpAttributes(field, file.Usings)
            : JsonAttributes(field, file.Usings);

        // Callers cannot avoid a required property, so a warning about it would not help them.
        if (field.IsDeprecated && !field.IsRequired)
        {
            file.Usings.Add(Namespaces.System);
            attributes.Add("Obsolete");
        }

        if (attributes.Count > 0)
        {
            file.Line("[" + string.Join(", ", attributes) + "]");
        }
    }

    private static void WriteChecks(CSharpFile file, RecordField field, RecordType record, MemberNamer memberNamer)
    {
        if (field.MayBeQuoted && TakesNumberHandling(field))
        {
            file.Line($"[{QuotedNumbersAttribute(file, record, memberNamer)}]");
        }

        if (field.Constraints is not [])
        {
            file.Line(ConstraintText.Of(field.Constraints, file.Usings, memberNamer));
        }
    }

    /// <summary>The serializer allows the attribute only on a number, or on a plain collection of numbers.</summary>
    private static bool TakesNumberHandling(RecordField field) =>
        !field.KeepsAbsence && field.Use.Collections().Count() <= 1;

    private static string QuotedNumbersAttribute(CSharpFile file, RecordType record, MemberNamer memberNamer)
    {
        const string Name = "JsonNumberHandling";
        bool isHidden = memberNamer.IsNameOfType(Name) || record.Fields.Exists(field => field.Name == Name);
        string qualifier = isHidden ? $"global::{Namespaces.JsonSerialization}." : "";
        file.Usings.Add(Namespaces.JsonSerialization);
        return $"{Name}({qualifier}{Name}.AllowReadingFromString)";
    }

    private static List<string> HttpAttributes(RecordField field, UsingList usings)
    {
        if (AttributeText.ForBinding(field.Binding) is not { } attribute)
        {
            return [];
        }

        usings.Add(Namespaces.Keyway);
        return [attribute];
    }

    private static List<string> JsonAttributes(RecordField field, UsingList usings)
    {
        usings.Add(Namespaces.JsonSerialization);
        List<string> attributes = [$"JsonPropertyName({CSharpText.Literal(field.WireName)})"];
        if (!field.IsRequired)
        {
            // A field that keeps absence tells "left out" from null. It is an Optional<T>, and null is a value to send.
            // So it is left out only when it is not set, which is the default value of an Optional<T>.
            string condition = field.KeepsAbsence ? "WhenWritingDefault" : "WhenWritingNull";
            attributes.Add($"JsonIgnore(Condition = JsonIgnoreCondition.{condition})");
        }

        if (field.Constant is { } constant)
        {
            usings.Add(Namespaces.DataAnnotations);
            attributes.Add("JsonRequired");
            attributes.Add($"AllowedValues({CSharpText.Literal(constant)})");
        }

        attributes.AddRange(PresetText.AttributesOf(field, usings));
        return attributes;
    }

    private static void WriteProperty(CSharpFile file, RecordField field)
    {
        string name = field.Name;
        if (field.Constant is { } constant)
        {
            file.Line($"public string {name} {{ get; init; }} = {CSharpText.Literal(constant)};");
            return;
        }

        string type = file.Usings.Spell(field.Use.NullableIf(field.MayBeNull));
        if (field.KeepsAbsence)
        {
            file.Usings.Add(Namespaces.Keyway);
            type = $"Optional<{type}>";
        }

        if (field.Preset is not null)
        {
            file.Line($"public {type} {name} {{ get; init; }} = {PresetText.ValueOf(field)};");
            return;
        }

        string modifiers = field.IsRequired ? "public required" : "public";
        file.Line($"{modifiers} {type} {name} {{ get; init; }}");
    }
}
