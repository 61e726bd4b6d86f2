namespace Keyway;

/// <summary>The content does not fit its action. The handler did not run.</summary>
public sealed class InvalidContentException : InvalidMessageException
{
    internal InvalidContentException(ActionInfo action, string reason, long? line, Exception? innerException = null)
        : base(reason, line, innerException) => Action = action;

    /// <summary>The action that the content was meant for.</summary>
    public ActionInfo Action { get; }

    /// <summary>Where in the message the fault is, such as <c>$.content.quantity</c>, if it was read from JSON.</summary>
    public string? JsonPath { get; internal init; }

    /// <summary>The type that was expected at <see cref="JsonPath"/>, if one was.</summary>
    public Type? ExpectedType { get; internal init; }
}
