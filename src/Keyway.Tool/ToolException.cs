namespace Keyway.Tool;

/// <summary>Something that the user can mend. It is shown as its message alone.</summary>
internal sealed class ToolException(string message) : Exception(message);
