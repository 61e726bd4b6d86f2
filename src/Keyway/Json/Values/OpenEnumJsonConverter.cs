using System.Diagnostics.CodeAnalysis;
using System.Reflection;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace Keyway;

/// <summary>Converts an <see cref="IOpenEnumValue"/> to and from a string.</summary>
/// <typeparam name="TEnum">The enum.</typeparam>
public sealed class OpenEnumJsonConverter<
    [DynamicallyAccessedMembers(DynamicallyAccessedMemberTypes.PublicProperties)] TEnum
> : JsonConverter<TEnum>, IOpenEnumConverter
    where TEnum : struct, IOpenEnumValue
{
    string[] IOpenEnumConverter.Known => field ??= ReadKnownValues();

    /// <inheritdoc/>
    public override TEnum Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
    {
        // The exception has no message on purpose: the serializer then fills in its usual one.
        string value = reader.GetString() ?? throw new JsonException();
        return new TEnum { Value = value };
    }

    /// <inheritdoc/>
    public override void Write(Utf8JsonWriter writer, TEnum value, JsonSerializerOptions options) =>
        writer.WriteStringValue(value.Value);

    private static string[] ReadKnownValues() =>
        typeof(TEnum)
            .GetProperties(BindingFlags.Public | BindingFlags.Static)
            .Select(property => property.GetValue(obj: null))
            .OfType<TEnum>()
            .Select(known => known.Value)
            .ToArray();
}
