using System.ComponentModel;

namespace Keyway.CompilerServices;

/// <summary>
/// Tells the analyzers which action a generated key, link or message type stands for, across assemblies.
/// </summary>
/// <param name="name">The action's name.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
[AttributeUsage(AttributeTargets.Class | AttributeTargets.Field | AttributeTargets.Property, Inherited = false)]
public sealed class ActionNameAttribute(string name) : Attribute
{
    /// <summary>The action's name.</summary>
    public string Name { get; } = name;

    /// <summary>Whether the action can be called with no content, because all its parameters have defaults.</summary>
    public bool HasDefaultContent { get; set; }
}
