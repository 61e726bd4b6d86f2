namespace Keyway.Nats;

/// <summary>How a pull has ended.</summary>
internal enum PullEnd
{
    /// <summary>The server has sent all that was asked for, or all that it had.</summary>
    Answered,

    /// <summary>The server has fallen silent. The consumer may be gone, or may have too many messages pending.</summary>
    Unanswered,

    /// <summary>The server has turned the pull down, because the consumer is gone or its limits have changed.</summary>
    Rejected,
}

/// <summary>How a pull has ended, and the server's words if it has rejected the pull.</summary>
internal readonly record struct PullResult(PullEnd End, string? Rejection = null);
