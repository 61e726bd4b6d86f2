using System.Text.Json;

namespace Keyway;

/// <summary>
/// What a <see cref="Union"/> holds if a reply has a value that is none of its cases. A union allows this by having a
/// constructor that takes this type. A content with such a value is still refused.
/// </summary>
public sealed class UnknownCase : IEquatable<UnknownCase>
{
    /// <summary>Creates the case.</summary>
    /// <param name="json">The value. It is copied, unless it already outlives its document.</param>
    public UnknownCase(JsonElement json) => Json = json.Clone();

    /// <summary>The value as it arrived. It is written back unchanged.</summary>
    public JsonElement Json { get; }

    /// <inheritdoc/>
    public bool Equals(UnknownCase? other) => other is not null && JsonElement.DeepEquals(Json, other.Json);

    /// <inheritdoc/>
    public override bool Equals(object? obj) => Equals(obj as UnknownCase);

    /// <inheritdoc/>
    public override int GetHashCode() => (int)Json.ValueKind;

    /// <summary>Gives the JSON.</summary>
    public override string ToString() => Json.GetRawText();
}
