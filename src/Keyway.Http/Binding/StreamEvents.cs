namespace Keyway.Http;

/// <summary>
/// The names that a stream uses when it travels as server-sent events. Each item is an event of the default type. The
/// last event has the type <see cref="End"/> or <see cref="Error"/>.
/// </summary>
internal static class StreamEvents
{
    public const string MediaType = "text/event-stream";

    /// <summary>The stream failed. The event's data is the error, as problem details.</summary>
    public const string Error = "error";

    /// <summary>The stream is complete. Without this event, a cut connection would look like the end.</summary>
    public const string End = "end";
}
