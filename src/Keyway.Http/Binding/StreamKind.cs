namespace Keyway.Http;

/// <summary>The ways in which a stream's items can stand in a response's body.</summary>
internal enum StreamKind
{
    /// <summary>Server-sent events that each hold a whole item's JSON, and then an end or an error event.</summary>
    Keyway,

    /// <summary>Server-sent events as other servers write them: each event, of any type, is an item.</summary>
    PlainEvents,

    /// <summary>One item's JSON on each line.</summary>
    JsonLines,
}
