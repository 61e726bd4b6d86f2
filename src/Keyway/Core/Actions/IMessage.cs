namespace Keyway;

/// <summary>
/// Marks the message classes of all schemas, so that code can recognize one without knowing its schema.
/// </summary>
internal interface IMessage;
