using System.Text.Json;
using System.Text.Json.Serialization.Metadata;

namespace Keyway;

/// <summary>Reads the value that an optional or a union holds, and finds its type.</summary>
internal static class InnerValue
{
    /// <summary>An error's path would start at the value. So that path goes into its message, and the outer serializer gives the new error its own.</summary>
    public static object? Read(ref Utf8JsonReader reader, JsonTypeInfo info)
    {
        try
        {
            return JsonSerializer.Deserialize(ref reader, info);
        }
        catch (JsonException exception)
        {
            throw new JsonException(
                $"It is no {TypeNames.Of(info.Type)}{(exception.Path is ['$', _, ..] path ? $" at {ErrorText.Tame(path[1..])}" : "")}. {JsonText.Reason(exception)}",
                exception
            );
        }
    }

    /// <summary>The metadata of a type, seen through <see cref="Nullable{T}"/> and <see cref="Optional{T}"/>.</summary>
    public static JsonTypeInfo InfoOf(Type type, JsonSerializerOptions options) =>
        options.GetTypeInfo(Nullable.GetUnderlyingType(type) ?? type) is var info
        && info.Converter is IOptionalConverter optional
            ? InfoOf(optional.ValueType, options)
            : info;
}
