namespace Keyway.Http;

/// <summary>
/// The names that a stream uses when it travels as server-sent events. In Keyway's own format, each item is an event of
/// the default type, and the last event has the type <see cref="End"/> or <see cref="Error"/>.
/// </summary>
internal static class StreamEvents
{
    public const string MediaType = "text/event-stream";

    /// <summary>The request header that names the last item which the caller has.</summary>
    public const string LastEventIdHeader = "Last-Event-ID";

    /// <summary>The stream failed. The event's data is the error, as problem details.</summary>
    public const string Error = "error";

    /// <summary>The stream is complete. Without this event, a cut connection would look like the end.</summary>
    public const string End = "end";

    /// <summary>The stream is quiet but alive. Clients skip this event.</summary>
    public const string KeepAlive = "keep-alive";
}
