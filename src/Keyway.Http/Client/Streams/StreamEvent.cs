namespace Keyway.Http;

/// <summary>One server-sent event, or one line of JSON Lines. A part that it does not have is null.</summary>
internal readonly record struct StreamEvent
{
    /// <summary>The bytes are valid until the next event is read.</summary>
    public ReadOnlyMemory<byte>? Data { get; init; }

    public string? Type { get; init; }

    public string? Id { get; init; }

    /// <summary>How long the server wants its client to wait before it connects again.</summary>
    public TimeSpan? Retry { get; init; }
}
