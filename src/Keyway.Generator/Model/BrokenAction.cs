namespace Keyway.Generator.Model;

/// <summary>
/// A method that was meant as an action but has an error. It gets no key. An empty class stands in for its message
/// type, so that declarations that name the type still compile.
/// </summary>
/// <param name="PathClassName">The generated class of the method's path, or null at the schema's root.</param>
/// <param name="KeyName">The name that the key and the message type would have had.</param>
internal sealed record BrokenAction(string? PathClassName, string KeyName);
