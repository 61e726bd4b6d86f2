namespace Keyway.Tool;

/// <summary>
/// A mistake that the user can mend, such as a path that does not exist. The command prints the message without a stack
/// trace, and exits with 1.
/// </summary>
internal sealed class ToolException(string message) : Exception(message);
