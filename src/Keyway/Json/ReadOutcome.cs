namespace Keyway;

/// <summary>
/// What reading one message gave. Exactly one of <see cref="Message"/>, <see cref="Unknown"/> and <see cref="Invalid"/>
/// is set. The errors are handed over, not thrown, so a receiver can choose to go on.
/// </summary>
/// <typeparam name="TSchema">The schema.</typeparam>
public readonly struct ReadOutcome<TSchema>
    where TSchema : ISchema<TSchema>
{
    internal ReadOutcome(Message<TSchema> message, long? line)
    {
        Message = message;
        Line = line ?? 0;
    }

    internal ReadOutcome(KeywayException error, long? line)
    {
        Error = error;
        Line = line ?? 0;
    }

    /// <summary>The message, if the name is an action and the content fits it.</summary>
    public Message<TSchema>? Message { get; }

    /// <summary>The name and raw content, if the name is no action of the schema.</summary>
    public UnknownActionException? Unknown => Error as UnknownActionException;

    /// <summary>What is wrong, if the input is no message or its content is bad.</summary>
    public InvalidMessageException? Invalid => Error as InvalidMessageException;

    /// <summary>The line of the input on which the message starts, counted from 1.</summary>
    public long Line { get; }

    /// <summary>Whichever of <see cref="Unknown"/> and <see cref="Invalid"/> is set.</summary>
    internal KeywayException? Error { get; }

    /// <summary>Returns the message, or throws the error.</summary>
    /// <exception cref="UnknownActionException">The name is no action of the schema.</exception>
    /// <exception cref="InvalidMessageException">The input is no message, or its content is bad.</exception>
    public Message<TSchema> GetMessage() => Message ?? throw WhyNoMessage();

    // The default value of this struct has neither a message nor an error.
    private Exception WhyNoMessage() => Error is null ? new InvalidOperationException("Nothing was read.") : Error;
}
