using System.Text.Json;
using System.Text.Json.Serialization.Metadata;

namespace Keyway;

/// <summary>How the serializer's types lead to one another.</summary>
internal static class JsonTypes
{
    /// <summary>The metadata of a type, seen through <see cref="Nullable{T}"/>, if there is any.</summary>
    public static JsonTypeInfo? Find(JsonContract contract, Type? type) =>
        type is null ? null : contract.Find(Nullable.GetUnderlyingType(type) ?? type);

    /// <summary>These types, and each that their values can hold at any depth.</summary>
    public static IEnumerable<JsonTypeInfo> Within(JsonContract contract, IEnumerable<JsonTypeInfo> roots)
    {
        HashSet<JsonTypeInfo> found = [.. roots];
        for (Queue<JsonTypeInfo> open = new(found); open.TryDequeue(out JsonTypeInfo? info); )
        {
            yield return info;
            Type?[] parts =
            [
                info.KeyType,
                info.ElementType,
                (info.Converter as IOptionalConverter)?.ValueType,
                .. (info.Converter as IUnionConverter)?.Cases.Select(option => option.Type) ?? [],
                .. info.PolymorphismOptions?.DerivedTypes.Select(derived => derived.DerivedType) ?? [],
                .. info
                    .Properties.Where(property => property.Get is not null || property.Set is not null)
                    .Select(property => property.PropertyType),
            ];
            foreach (
                JsonTypeInfo part in parts.Select(type => Find(contract, type)).OfType<JsonTypeInfo>().Where(found.Add)
            )
            {
                open.Enqueue(part);
            }
        }
    }

    /// <summary>The derived type that a value's discriminator names, or else the type itself.</summary>
    public static JsonTypeInfo Derived(JsonTypeInfo type, JsonElement? value)
    {
        if (type.PolymorphismOptions is not { } polymorphism || value is not { ValueKind: JsonValueKind.Object } found)
        {
            return type;
        }

        string? tag = Property(found, polymorphism.TypeDiscriminatorPropertyName, StringComparison.Ordinal) is { } named
            ? Tag(named)
            : null;
        Type? derived = polymorphism
            .DerivedTypes.FirstOrDefault(candidate => tag is not null && candidate.TypeDiscriminator?.ToString() == tag)
            .DerivedType;
        return derived is null ? type : type.Options.GetTypeInfo(derived);
    }

    public static JsonElement? Property(JsonElement parent, string name, StringComparison comparison)
    {
        foreach (JsonProperty property in parent.EnumerateObject())
        {
            try
            {
                if (property.Name.Equals(name, comparison))
                {
                    return property.Value;
                }
            }
            catch (InvalidOperationException)
            {
                // Half a surrogate pair: not the name that is sought.
            }
        }

        return null;
    }

    private static string? Tag(JsonElement value)
    {
        try
        {
            return value.ToString();
        }
        catch (InvalidOperationException)
        {
            return null;
        }
    }
}
