namespace Keyway;

/// <summary>
/// Sets the method part of an action's name. Without this attribute, the method part is the C# name in camelCase, with
/// no trailing <c>Async</c>: <c>GetOrderAsync</c> gives <c>getOrder</c>.
/// </summary>
/// <param name="name">The method as it appears in the action's name.</param>
[AttributeUsage(AttributeTargets.Method)]
public sealed class MethodAttribute(string name) : Attribute
{
    /// <summary>The method as it appears in the action's name.</summary>
    public string Name { get; } = name;
}
