using System.Text.Json;

namespace Keyway;

/// <summary>
/// Thrown by <see cref="NullItemCheck"/> when a collection holds a null that its item type rules out.
/// <see cref="ContentDiagnosis"/> words it for the sender.
/// </summary>
internal sealed class NullItemException(string? field) : JsonException
{
    /// <summary>The field that holds the collection, or null if the content itself is the collection.</summary>
    public string? Field { get; } = field;
}
