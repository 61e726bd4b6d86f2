namespace Keyway;

/// <summary>
/// Keeps an action, or all those of a path type, off every transport. To a remote caller it does not exist.
/// </summary>
[AttributeUsage(AttributeTargets.Method | AttributeTargets.Class | AttributeTargets.Interface)]
public sealed class InProcessAttribute : Attribute;
