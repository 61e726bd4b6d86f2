using System.Globalization;
using System.Text.Json;
using System.Text.Json.Serialization.Metadata;
using System.Text.RegularExpressions;

namespace Keyway;

/// <summary>
/// The JSON value at which reading a content failed, beside the type that was expected there. The serializer reports
/// the path of a fault, but for a constructor's parameter it names the enclosing type. So <see cref="Find"/> follows
/// the path through the JSON and through the types, side by side.
/// </summary>
/// <param name="Found">The value, or null if the path leads to none.</param>
/// <param name="Expected">The type, or null if the path leads to no type that the serializer knows.</param>
internal readonly partial record struct FaultSite(JsonElement? Found, JsonTypeInfo? Expected)
{
    /// <summary>Follows a path such as <c>.lines[0]['unit price']</c> from the top of a content.</summary>
    public static FaultSite Find(string path, JsonElement content, JsonTypeInfo contentType)
    {
        FaultSite site = At(content, contentType);
        foreach (Match step in PathStep().Matches(path))
        {
            string name = step.Groups["name"].Value;
            string index = step.Groups["index"].Value;
            site = At(site.ChildValue(name, index), site.ChildType(name));
        }

        return site;
    }

    /// <summary>Finds the first field that the expected type requires and the found object lacks.</summary>
    public JsonPropertyInfo? FirstMissingField()
    {
        if (Found is not { ValueKind: JsonValueKind.Object } fields || Expected is null)
        {
            return null;
        }

        StringComparison comparison = JsonMembers.NameComparison(Expected.Options);
        return Expected
            .Properties.Where(property => property.IsRequired)
            .FirstOrDefault(property => JsonFields.Find(fields, property.Name, comparison) is null);
    }

    /// <summary>
    /// Pairs a value with its declared type, or with the derived type that a field such as "$type" names.
    /// </summary>
    private static FaultSite At(JsonElement? value, JsonTypeInfo? declared) =>
        new(value, declared is null ? null : JsonTypes.Derived(declared, value));

    private JsonElement? ChildValue(string name, string indexText)
    {
        if (Found is { ValueKind: JsonValueKind.Object } fields)
        {
            return JsonFields.Find(fields, name, StringComparison.Ordinal);
        }

        bool isIndex = int.TryParse(indexText, CultureInfo.InvariantCulture, out int index);
        if (Found is { ValueKind: JsonValueKind.Array } items && isIndex && index < items.GetArrayLength())
        {
            return items[index];
        }

        return null;
    }

    private JsonTypeInfo? ChildType(string name)
    {
        if (Expected is null)
        {
            return null;
        }

        // In a list or a dictionary, every step leads to the element type. In an object, the name picks a property.
        Type? child = Expected.ElementType ?? PropertyNamed(Expected, name)?.PropertyType;
        if (child is null)
        {
            return null;
        }

        return Expected.Options.TryGetTypeInfo(JsonTypes.WithoutNullable(child), out JsonTypeInfo? info) ? info : null;
    }

    private static JsonPropertyInfo? PropertyNamed(JsonTypeInfo owner, string name)
    {
        StringComparison comparison = JsonMembers.NameComparison(owner.Options);
        return owner.Properties.FirstOrDefault(property => property.Name.Equals(name, comparison));
    }

    /// <summary>Matches the next step of a path: <c>.name</c>, <c>[index]</c> or <c>['name']</c>.</summary>
    [GeneratedRegex(@"\G(?:\.(?<name>[^.\[]*)|\[(?<index>[0-9]+)\]|\['(?<name>.*?)'\])", RegexOptions.Singleline)]
    private static partial Regex PathStep();
}
