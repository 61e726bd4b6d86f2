using System.Text.Json;
using System.Text.Json.Serialization;
using Keyway.CompilerServices;

namespace Keyway;

/// <summary>
/// A member that may be absent, where that differs from null: in a PATCH, null clears a field and absence keeps it.
/// The default value is absent. Mark the member <c>[JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]</c>.
/// </summary>
/// <typeparam name="T">The type of the value, usually a nullable one.</typeparam>
[JsonConverter(typeof(OptionalJsonConverter))]
public readonly record struct Optional<T> : IOptional
{
    /// <summary>Creates a value that is present.</summary>
    /// <param name="value">The value, which may be null.</param>
    public Optional(T value) => (Value, IsPresent) = (value, true);

    /// <summary>Whether the member is there, even if as null.</summary>
    public bool IsPresent { get; }

    /// <summary>The value, or the default of its type if it is absent.</summary>
    public T? Value { get; }

    /// <summary>Makes a value present.</summary>
    /// <param name="value">The value, which may be null.</param>
    public static implicit operator Optional<T>(T value) => new(value);

    /// <inheritdoc/>
    public override string ToString() => IsPresent ? Value?.ToString() ?? "null" : "absent";

    bool IOptional.TryGet(out object? value)
    {
        value = Value;
        return IsPresent;
    }

    JsonConverter IOptional.CreateConverter() => new Converter();

    private sealed class Converter : JsonConverter<Optional<T>>, IOptionalConverter
    {
        public Type ValueType => typeof(T);

        public override Optional<T> Read(
            ref Utf8JsonReader reader,
            Type typeToConvert,
            JsonSerializerOptions options
        ) => new((T)InnerValue.Read(ref reader, options.GetTypeInfo(typeof(T)))!);

        // Null in its place would tell the receiver to clear the field.
        public override void Write(Utf8JsonWriter writer, Optional<T> value, JsonSerializerOptions options) =>
            JsonSerializer.Serialize(
                writer,
                value.IsPresent
                    ? value.Value
                    : throw new InvalidOperationException(
                        $"An absent {TypeNames.Of(typeof(Optional<T>))} cannot be written. Mark its member [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]."
                    ),
                options.GetTypeInfo(typeof(T))
            );
    }
}

internal interface IOptional
{
    bool TryGet(out object? value);

    JsonConverter CreateConverter();
}

internal interface IOptionalConverter
{
    Type ValueType { get; }
}
