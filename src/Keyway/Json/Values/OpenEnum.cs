using System.Diagnostics.CodeAnalysis;
using System.Reflection;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace Keyway;

/// <summary>
/// A string with well-known values, which keeps any other that arrives. Implement it with a record struct that has the
/// known values as static properties, and give that <see cref="OpenEnumJsonConverter{TEnum}"/>.
/// </summary>
public interface IOpenEnumValue
{
    /// <summary>The value as it travels.</summary>
    string Value { get; init; }
}

/// <summary>Converts an <see cref="IOpenEnumValue"/> to and from a string.</summary>
/// <typeparam name="TEnum">The enum.</typeparam>
public sealed class OpenEnumJsonConverter<
    [DynamicallyAccessedMembers(DynamicallyAccessedMemberTypes.PublicProperties)] TEnum
> : JsonConverter<TEnum>, IOpenEnumConverter
    where TEnum : struct, IOpenEnumValue
{
    string[] IOpenEnumConverter.Known =>
        field ??= [
            .. typeof(TEnum)
                .GetProperties(BindingFlags.Public | BindingFlags.Static)
                .Select(property => property.GetValue(null))
                .OfType<TEnum>()
                .Select(known => known.Value),
        ];

    /// <inheritdoc/>
    public override TEnum Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
        new() { Value = reader.GetString() ?? throw new JsonException() };

    /// <inheritdoc/>
    public override void Write(Utf8JsonWriter writer, TEnum value, JsonSerializerOptions options) =>
        writer.WriteStringValue(value.Value);
}

internal interface IOpenEnumConverter
{
    string[] Known { get; }
}
