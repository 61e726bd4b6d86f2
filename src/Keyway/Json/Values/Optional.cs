using System.Text.Json;
using System.Text.Json.Serialization;
using Keyway.CompilerServices;

namespace Keyway;

/// <summary>
/// A member that may be absent, where that differs from null: in a PATCH, null clears a field and absence keeps it.
/// The default value is absent. Mark the member <c>[JsonIgnore(Condition =
/// JsonIgnoreCondition.WhenWritingDefault)]</c>.
/// </summary>
/// <typeparam name="T">The type of the value, usually a nullable one.</typeparam>
[JsonConverter(typeof(OptionalJsonConverter))]
public readonly record struct Optional<T> : IOptional
{
    /// <summary>Creates a value that is present.</summary>
    /// <param name="value">The value, which may be null.</param>
    public Optional(T value)
    {
        Value = value;
        IsPresent = true;
    }

    /// <summary>Whether the member is there, even if as null.</summary>
    public bool IsPresent { get; }

    /// <summary>The value, or the default of its type if it is absent.</summary>
    public T? Value { get; }

    /// <summary>Makes a value present.</summary>
    /// <param name="value">The value, which may be null.</param>
    public static implicit operator Optional<T>(T value) => new(value);

    /// <inheritdoc/>
    public override string ToString()
    {
        if (!IsPresent)
        {
            return "absent";
        }

        return Value?.ToString() ?? "null";
    }

    bool IOptional.TryGet(out object? value)
    {
        value = Value;
        return IsPresent;
    }

    JsonConverter IOptional.CreateConverter() => new Converter();

    /// <summary>Reads and writes a present optional as the value that it holds.</summary>
    private sealed class Converter : JsonConverter<Optional<T>>, IOptionalConverter
    {
        public Type ValueType => typeof(T);

        public override Optional<T> Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
        {
            object? value = InnerValue.Read(ref reader, options.GetTypeInfo(typeof(T)));
            return new Optional<T>((T)value!);
        }

        public override void Write(Utf8JsonWriter writer, Optional<T> value, JsonSerializerOptions options)
        {
            // A converter cannot leave its field out, and null would tell the receiver to clear the field.
            if (!value.IsPresent)
            {
                throw new InvalidOperationException(
                    $"An absent {TypeNames.Of(typeof(Optional<T>))} cannot be written. "
                        + "Mark its member [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]."
                );
            }

            JsonSerializer.Serialize(writer, value.Value, options.GetTypeInfo(typeof(T)));
        }
    }
}
