namespace Keyway;

/// <summary>
/// The input is no usable message: it is not JSON, lacks a name, or is past a limit.
/// Where the fault is in the content of a known action, this is an <see cref="InvalidContentException"/>.
/// </summary>
public class InvalidMessageException : KeywayException
{
    internal InvalidMessageException(string reason, long? line, Exception? innerException = null)
        : base(ErrorText.AtLine(line, reason), innerException) => Line = line;

    /// <summary>The line of the input where the fault is, counted from 1, if the input has lines.</summary>
    public long? Line { get; }
}
