namespace Keyway.Nats;

/// <summary>The errors that come from a worker itself, and not from the gate or a handler.</summary>
internal static class WorkerErrors
{
    public static readonly WireError TooManyCalls = WireError.Refused(
        RefusalReason.Busy,
        "The worker has too many calls waiting (MaxQueuedCalls)."
    );

    public static readonly WireError TooManyStreams = WireError.Refused(
        RefusalReason.Busy,
        "The worker has too many streams open (MaxOpenStreams)."
    );

    /// <summary>For a call whose handler has not started, and for an open stream.</summary>
    public static readonly WireError ShuttingDown = WireError.Refused(
        RefusalReason.Busy,
        "The worker is shutting down."
    );

    /// <summary>
    /// For a call whose handler had started when the worker shut down. This error is not a refusal, because a refusal
    /// suggests that nothing happened, and the handler may already have had effects.
    /// </summary>
    public static readonly WireError HandlerCutOff = new(
        ErrorKind.Unexpected,
        "The worker shut down before the handler had finished."
    );

    /// <summary>
    /// For a message whose reply subject fails <see cref="Subjects.IsSafeToAnswer"/>. It is only logged, because no
    /// reply may be sent.
    /// </summary>
    public static readonly WireError UnsafeReplySubject = new(
        ErrorKind.InvalidMessage,
        "Its reply subject is no inbox."
    );

    /// <summary>The NATS client drops the payload of such a message, so no handler may run for it.</summary>
    public static readonly WireError UnreadableHeaders = new(
        ErrorKind.InvalidMessage,
        "The message's headers cannot be read."
    );
}
