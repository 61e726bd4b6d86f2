using System.Text.Json;

namespace Keyway;

/// <summary>Finds fields in parsed JSON, in the ways that <see cref="JsonElement"/> itself does not offer.</summary>
internal static class JsonFields
{
    /// <summary>
    /// Gives the value of the object's first field with the given name, or null if there is none. A field whose name
    /// cannot be decoded is passed over.
    /// </summary>
    public static JsonElement? Find(JsonElement parent, string name, StringComparison comparison)
    {
        foreach (JsonProperty field in parent.EnumerateObject())
        {
            if (HasName(field, name, comparison))
            {
                return field.Value;
            }
        }

        return null;
    }

    /// <summary>
    /// Gives the value of a field, or null if the parent is no object or the field is absent or null.
    /// </summary>
    public static JsonElement? FindNonNull(JsonElement? parent, string name)
    {
        if (parent is not { ValueKind: JsonValueKind.Object } fields)
        {
            return null;
        }

        bool hasValue = fields.TryGetProperty(name, out JsonElement value) && value.ValueKind != JsonValueKind.Null;
        return hasValue ? value : null;
    }

    private static bool HasName(JsonProperty field, string name, StringComparison comparison)
    {
        try
        {
            return field.Name.Equals(name, comparison);
        }
        catch (InvalidOperationException)
        {
            // The field's name holds half of a surrogate pair, so it is not the name that is sought.
            return false;
        }
    }
}
