using System.Text.Json;
using System.Text.Json.Serialization.Metadata;

namespace Keyway;

/// <summary>
/// Reads the value that an <see cref="Optional{T}"/> or a <see cref="Union"/> holds, and finds its type.
/// </summary>
internal static class InnerValue
{
    /// <summary>Deserializes the held value, from inside the converter of the optional or the union.</summary>
    public static object? Read(ref Utf8JsonReader reader, JsonTypeInfo info)
    {
        try
        {
            return JsonSerializer.Deserialize(ref reader, info);
        }
        catch (JsonException exception)
        {
            // The path of this exception starts at the held value, as in "$.sku", and not at the content. So the inner
            // path, unless it is just "$", goes into the message of a new exception. The outer serializer then sets the
            // new exception's path to the place of the held value, such as "$.lines[0]".
            string where = exception.Path is ['$', _, ..] path ? $" at {ErrorText.Tame(path[1..])}" : "";
            string reason = JsonText.Reason(exception);
            throw new JsonException($"It is no {TypeNames.Of(info.Type)}{where}. {reason}", exception);
        }
    }

    /// <summary>
    /// Gives the metadata of a type, seen through <see cref="Nullable{T}"/> and <see cref="Optional{T}"/>.
    /// </summary>
    public static JsonTypeInfo InfoOf(Type type, JsonSerializerOptions options)
    {
        JsonTypeInfo info = options.GetTypeInfo(JsonTypes.WithoutNullable(type));
        return info.Converter is IOptionalConverter optional ? InfoOf(optional.ValueType, options) : info;
    }
}
