using System.Text.Json;

namespace Keyway;

/// <summary>
/// Thrown by <see cref="EnvelopeScan{TSchema}"/> for JSON that is well-formed but is no message, as when the name is a
/// number. <see cref="MessageReader{TSchema}"/> turns it into an <see cref="InvalidMessageException"/>.
/// </summary>
internal sealed class EnvelopeException(string message, long offset) : JsonException(message)
{
    /// <summary>Where the fault stands, in bytes from the start of the message.</summary>
    public int Offset { get; } = (int)offset;
}
