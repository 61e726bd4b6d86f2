namespace Keyway.Tool.Import;

/// <summary>Writes the documentation of a property from its JSON Schema.</summary>
internal static class SchemaDocs
{
    /// <summary>Gives the description, and then what the C# type does not show: allowed values and a default.</summary>
    /// <param name="schema">The property's schema.</param>
    /// <param name="description">A description to use in place of the schema's own.</param>
    public static string Of(UnfoldedSchema schema, string? description = null)
    {
        List<string?> lines = [description ?? schema.Annotation("description")?.Text];

        // The values of a string become an enum, which shows them.
        if (schema.AllowedValues() is { Length: > 0 } values && schema.Kinds() is not [JsonKind.String])
        {
            string list = string.Join(", ", values.Select(value => value.Json!.ToJsonString()));
            lines.Add($"Values: {list}.");
        }

        if (schema.Annotation("default")?.Text is { Length: > 0 } defaultValue)
        {
            lines.Add($"Default: {defaultValue}");
        }

        return string.Join('\n', lines.Where(line => !string.IsNullOrWhiteSpace(line)).Select(line => line!.TrimEnd()));
    }
}
