namespace Keyway;

/// <summary>Why a call was refused.</summary>
public enum RefusalReason
{
    /// <summary>The caller may not make this call.</summary>
    Forbidden,

    /// <summary>The caller has not proved who it is.</summary>
    Unauthenticated,

    /// <summary>The receiver has too much to do, or is shutting down. The call may be tried again later.</summary>
    Busy,

    /// <summary>The message is past a limit of size.</summary>
    TooLarge,
}

/// <summary>
/// The call was turned away before its handler ran. Its reason and message reach the caller over every transport.
/// </summary>
/// <param name="reason">Why the call was refused.</param>
/// <param name="message">The same, for a person.</param>
public sealed class RefusedException(RefusalReason reason, string message) : KeywayException(message)
{
    /// <summary>Why the call was refused.</summary>
    public RefusalReason Reason { get; } = reason;
}
