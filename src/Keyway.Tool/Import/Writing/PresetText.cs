namespace Keyway.Tool.Import;

/// <summary>Spells the tags of a union's cases in C#: the values of checks, and the presets of fields.</summary>
internal static class PresetText
{
    /// <summary>The value as an argument of an attribute.</summary>
    public static string Literal(JsonScalar value) =>
        value.Kind switch
        {
            JsonKind.String => CSharpText.Literal(value.Text),
            JsonKind.Number => value.Text + "d",
            _ => value.Text,
        };

    /// <summary>The preset of a field, as a value of exactly the field's type.</summary>
    public static string ValueOf(RecordField field)
    {
        JsonScalar preset = field.Preset!;
        return field.Use.Type switch
        {
            StringEnumType => $"new({Literal(preset)})",
            IntegerEnumType numbers => $"({numbers.Name})({preset.Text})",
            var type when type == BuiltinType.Long => preset.Text + "L",
            var type when type == BuiltinType.Double => preset.Text + "d",
            _ => Literal(preset),
        };
    }

    /// <summary>A preset field is not <c>required</c> in C#, but the JSON must still have it.</summary>
    public static List<string> AttributesOf(RecordField field, UsingList usings)
    {
        if (field.Preset is null)
        {
            return [];
        }

        // A discriminator's value holds only within its union. An open enum cannot be an argument of an attribute.
        if (field.ListedValues is not [_] || field.Use.Type is StringEnumType)
        {
            return ["JsonRequired"];
        }

        usings.Add(Namespaces.DataAnnotations);
        return ["JsonRequired", $"AllowedValues({ValueOf(field)})"];
    }
}
