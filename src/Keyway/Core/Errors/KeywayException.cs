namespace Keyway;

/// <summary>The base of the errors that Keyway defines. The set of derived types is closed.</summary>
public abstract class KeywayException : Exception
{
    private protected KeywayException(string? message, Exception? innerException = null)
        : base(message, innerException) { }
}
