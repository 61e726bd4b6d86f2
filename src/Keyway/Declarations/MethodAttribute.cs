namespace Keyway;

/// <summary>
/// Sets the method part of an action's name. Without it, that is the camelCase of the C# name, less a trailing
/// <c>Async</c>.
/// </summary>
/// <param name="name">The method as it appears in the action's name.</param>
[AttributeUsage(AttributeTargets.Method)]
public sealed class MethodAttribute(string name) : Attribute
{
    /// <summary>The method as it appears in the action's name.</summary>
    public string Name { get; } = name;
}
