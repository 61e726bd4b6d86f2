using System.Text.Json;
using System.Text.Json.Serialization.Metadata;

namespace Keyway;

/// <summary>
/// Thrown by <see cref="EnumCheck"/> for a stray value, which is a value that its enum does not have.
/// <see cref="ContentDiagnosis"/> words it for the sender.
/// </summary>
internal sealed class StrayEnumException(JsonTypeInfo enumType) : JsonException
{
    public JsonTypeInfo EnumType => enumType;

    /// <summary>The JSON path from the content to the value, such as <c>.lines[0].unit</c>.</summary>
    public string PathInContent { get; private set; } = "";

    /// <summary>Puts a step before the path. The check builds the path backwards, on its way out of the JSON.</summary>
    public void PrependStep(string step) => PathInContent = step + PathInContent;
}
