using System.Runtime.CompilerServices;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;

namespace Keyway;

/// <summary>The converter that a type or a property names.</summary>
internal enum NamedConverter
{
    None,
    EnumNames,
    EnumNumbers,

    /// <summary>One of which nothing is known, so the type tells nothing of the JSON.</summary>
    Other,
}

/// <summary>Tells the serializer's own converters from a user's.</summary>
internal static class Converters
{
    private static readonly ConditionalWeakTable<JsonPropertyInfo, StrongBox<NamedConverter>> OfProperties = [];

    public static bool IsBuiltIn(JsonTypeInfo info) =>
        info.Converter.GetType().Assembly == typeof(JsonSerializer).Assembly;

    public static NamedConverter NamedBy(Type type) =>
        Among(type.GetCustomAttributes(inherit: false)) ?? NamedConverter.None;

    /// <summary>A converter that a resolver has set, with no attribute, is another one.</summary>
    public static NamedConverter NamedBy(JsonPropertyInfo? property) =>
        property?.CustomConverter is null
            ? NamedConverter.None
            : OfProperties
                .GetValue(property, static property =>
                    new(Among(JsonMembers.Attributes(property)) ?? NamedConverter.Other)
                )
                .Value;

    private static NamedConverter? Among(object[] attributes) =>
        attributes.OfType<JsonConverterAttribute>().FirstOrDefault() switch
        {
            null => null,
            { ConverterType: var type } when IsForNames(type) => NamedConverter.EnumNames,
            { ConverterType: { IsGenericType: true } type }
                when type.GetGenericTypeDefinition() == typeof(JsonNumberEnumConverter<>) => NamedConverter.EnumNumbers,
            _ => NamedConverter.Other,
        };

    // A naming policy is usually given through a derived class.
    private static bool IsForNames(Type? type) =>
        type is not null
        && (
            type == typeof(JsonStringEnumConverter)
            || (type.IsGenericType && type.GetGenericTypeDefinition() == typeof(JsonStringEnumConverter<>))
            || IsForNames(type.BaseType)
        );
}
