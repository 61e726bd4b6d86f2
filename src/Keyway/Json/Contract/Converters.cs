using System.Runtime.CompilerServices;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;

namespace Keyway;

/// <summary>
/// Tells the serializer's own converters from a user's. Only for the serializer's own do we know which JSON they read
/// and write.
/// </summary>
internal static class Converters
{
    // The answers are kept, because reading attributes is slow, and choosing a union's case asks about every field.
    private static readonly ConditionalWeakTable<JsonPropertyInfo, StrongBox<NamedConverter>> KindsByProperty = [];

    /// <summary>Whether a type is converted by one of the serializer's own converters, or just as by one.</summary>
    public static bool IsBuiltIn(JsonTypeInfo info) =>
        info.Converter.GetType().Assembly == typeof(JsonSerializer).Assembly || IsForTime(info);

    /// <summary>Whether a type has one of Keyway's converters for times, which write as the serializer does.</summary>
    public static bool IsForTime(JsonTypeInfo info) => info.Converter is InstantConverter or DateTimeConverter;

    /// <summary>Tells which kind of converter the attribute on a type names.</summary>
    public static NamedConverter NamedBy(Type type) => KindAmong(type.GetCustomAttributes(inherit: false));

    /// <summary>Tells which kind of converter a property has of its own.</summary>
    public static NamedConverter NamedBy(JsonPropertyInfo? property)
    {
        if (property?.CustomConverter is null)
        {
            return NamedConverter.None;
        }

        return KindsByProperty.GetValue(property, ReadKindOfCustomConverter).Value;
    }

    private static StrongBox<NamedConverter> ReadKindOfCustomConverter(JsonPropertyInfo property)
    {
        // The property has a converter. If no attribute names it, the user's resolver has set it in code, and nothing
        // is known about it.
        NamedConverter named = KindAmong(JsonMembers.Attributes(property));
        return new StrongBox<NamedConverter>(named == NamedConverter.None ? NamedConverter.Other : named);
    }

    private static NamedConverter KindAmong(object[] attributes)
    {
        if (attributes.OfType<JsonConverterAttribute>().FirstOrDefault() is not { } attribute)
        {
            return NamedConverter.None;
        }

        if (WritesEnumNames(attribute.ConverterType))
        {
            return NamedConverter.EnumNames;
        }

        bool writesNumbers = IsMadeFrom(attribute.ConverterType, typeof(JsonNumberEnumConverter<>));
        return writesNumbers ? NamedConverter.EnumNumbers : NamedConverter.Other;
    }

    // Base classes count, because a naming policy is usually given through a derived class.
    private static bool WritesEnumNames(Type? converter)
    {
        for (Type? type = converter; type is not null; type = type.BaseType)
        {
            if (type == typeof(JsonStringEnumConverter) || IsMadeFrom(type, typeof(JsonStringEnumConverter<>)))
            {
                return true;
            }
        }

        return false;
    }

    private static bool IsMadeFrom(Type? type, Type genericDefinition) =>
        type is { IsGenericType: true } && type.GetGenericTypeDefinition() == genericDefinition;
}
