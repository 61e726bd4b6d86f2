namespace Keyway;

/// <summary>The kinds of error that cross a transport. Each travels as its name in snake_case.</summary>
internal enum ErrorKind
{
    /// <summary>The handler threw something that its caller may not see.</summary>
    Unexpected,

    /// <summary>The handler threw a <see cref="FailureException"/>.</summary>
    Failure,

    /// <summary>The content does not fit the action, so the handler did not run.</summary>
    InvalidContent,

    /// <summary>What arrived is no message at all.</summary>
    InvalidMessage,

    /// <summary>The name is no action.</summary>
    UnknownAction,

    /// <summary>The call was turned away, for a <see cref="RefusalReason"/>.</summary>
    Refused,

    /// <summary>The caller gave up first. Most transports then have nobody left to tell.</summary>
    Cancelled,
}
