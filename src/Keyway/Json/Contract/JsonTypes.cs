using System.Text.Json;
using System.Text.Json.Serialization.Metadata;

namespace Keyway;

/// <summary>
/// Leads from one type in the serializer's metadata to others: to the types that its values can hold, and to the
/// derived type that a JSON value names.
/// </summary>
internal static class JsonTypes
{
    /// <summary>Gives <c>int</c> for <c>int?</c>, and any type that is no nullable value type as it is.</summary>
    public static Type WithoutNullable(Type type) => Nullable.GetUnderlyingType(type) ?? type;

    /// <summary>Gives the metadata of a type, seen through <see cref="Nullable{T}"/>, if there is any.</summary>
    public static JsonTypeInfo? Find(JsonContract contract, Type? type) =>
        type is null ? null : contract.Find(WithoutNullable(type));

    /// <summary>Gives the roots, and each type that their values can hold at any depth. Each type comes once.</summary>
    public static IEnumerable<JsonTypeInfo> Within(JsonContract contract, IEnumerable<JsonTypeInfo> roots)
    {
        HashSet<JsonTypeInfo> seen = [.. roots];
        var pending = new Queue<JsonTypeInfo>(seen);
        while (pending.TryDequeue(out JsonTypeInfo? info))
        {
            yield return info;
            foreach (Type? partType in DirectParts(info))
            {
                if (Find(contract, partType) is not { } part || seen.Contains(part))
                {
                    continue;
                }

                seen.Add(part);
                pending.Enqueue(part);
            }
        }
    }

    /// <summary>
    /// For a type with [JsonDerivedType], gives the derived type that the value names in its discriminator, which is a
    /// field such as "$type". In every other case it gives the declared type.
    /// </summary>
    public static JsonTypeInfo Derived(JsonTypeInfo type, JsonElement? value)
    {
        if (type.PolymorphismOptions is not { } polymorphism || value is not { ValueKind: JsonValueKind.Object } fields)
        {
            return type;
        }

        if (ReadDiscriminator(fields, polymorphism.TypeDiscriminatorPropertyName) is not { } discriminator)
        {
            return type;
        }

        foreach (JsonDerivedType derived in polymorphism.DerivedTypes)
        {
            if (derived.TypeDiscriminator?.ToString() == discriminator)
            {
                return type.Options.GetTypeInfo(derived.DerivedType);
            }
        }

        return type;
    }

    /// <summary>Lists the types one step inside a type. A kind of part that the type lacks is listed as null.</summary>
    private static List<Type?> DirectParts(JsonTypeInfo info)
    {
        List<Type?> parts = [info.KeyType, info.ElementType, (info.Converter as IOptionalConverter)?.ValueType];
        if (info.Converter is IUnionConverter union)
        {
            parts.AddRange(union.Cases.Select(option => option.Type));
        }

        if (info.PolymorphismOptions is { } polymorphism)
        {
            parts.AddRange(polymorphism.DerivedTypes.Select(derived => derived.DerivedType));
        }

        var accessible = info.Properties.Where(property => property.Get is not null || property.Set is not null);
        parts.AddRange(accessible.Select(property => property.PropertyType));
        return parts;
    }

    private static string? ReadDiscriminator(JsonElement fields, string fieldName)
    {
        try
        {
            if (JsonFields.Find(fields, fieldName, StringComparison.Ordinal) is not { } value)
            {
                return null;
            }

            return WholeNumbers.Respell(value, typeof(int)) ?? value.ToString();
        }
        catch (InvalidOperationException)
        {
            // The value holds half of a surrogate pair, so it names no type.
            return null;
        }
    }
}
