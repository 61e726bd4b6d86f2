using System.Buffers;
using System.Text.Json;
using System.Text.Json.Serialization.Metadata;

namespace Keyway.JsonRpc;

/// <summary>
/// Turns "params" that are given by position into the JSON object of a content. The positions are those of the
/// content's constructor: for <c>record Size(int Width, int Height)</c>, <c>[3, 4]</c> becomes
/// <c>{"width": 3, "height": 4}</c>.
/// </summary>
internal static class PositionalParams
{
    // A guess at how many bytes the property names add. The buffer grows if they need more.
    private const int RoomForNames = 64;

    /// <summary>Gives the content's JSON.</summary>
    /// <param name="array">The JSON of "params".</param>
    /// <param name="values">The place of each item in <paramref name="array"/>.</param>
    /// <param name="action">The action that is called.</param>
    /// <param name="error">Set if there are more values than the content takes.</param>
    public static ReadOnlySpan<byte> ToObject(
        ReadOnlySpan<byte> array,
        List<Range> values,
        ServedAction action,
        out WireError? error
    )
    {
        JsonPropertyInfo[] properties = ParamPositions.Of(action.Action, action.ContentInfo);
        if (values.Count > properties.Length)
        {
            string message =
                $"{action.Action} takes {properties.Length} positional values at most, "
                + $"but \"params\" has {values.Count}.";
            error = new WireError(ErrorKind.InvalidContent, message);
            return default;
        }

        error = null;
        var content = new ArrayBufferWriter<byte>(array.Length + RoomForNames);
        using (var writer = new Utf8JsonWriter(content))
        {
            writer.WriteStartObject();
            for (int i = 0; i < values.Count; i++)
            {
                writer.WritePropertyName(properties[i].Name);
                writer.WriteRawValue(array[values[i]], skipInputValidation: true);
            }

            writer.WriteEndObject();
        }

        return content.WrittenSpan;
    }
}
