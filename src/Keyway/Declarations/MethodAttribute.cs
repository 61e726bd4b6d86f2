namespace Keyway;

/// <summary>
/// Sets the method part of an action's name. Without this attribute, the method part is the C# name in camelCase, with
/// no trailing <c>Async</c>: <c>GetOrderAsync</c> gives <c>getOrder</c>.
/// </summary>
/// <remarks>
/// On a path type that has one action, the attribute names both that action and its key. So handlers that all inherit
/// one <c>Handle</c> method can be told apart: <c>[Method("create")]</c> gives the key <c>Create</c>.
/// </remarks>
/// <param name="name">The method as it appears in the action's name.</param>
[AttributeUsage(AttributeTargets.Method | AttributeTargets.Class | AttributeTargets.Interface)]
public sealed class MethodAttribute(string name) : Attribute
{
    /// <summary>The method as it appears in the action's name.</summary>
    public string Name { get; } = name;
}
