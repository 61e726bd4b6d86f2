namespace Keyway;

/// <summary>
/// Makes the public methods of a class or an interface actions of a schema. A class holds the handlers as well;
/// an interface is a contract that any assembly may implement.
/// </summary>
/// <typeparam name="TSchema">The schema, which must be declared in the same assembly.</typeparam>
[AttributeUsage(AttributeTargets.Class | AttributeTargets.Interface, Inherited = false)]
public sealed class PathAttribute<TSchema> : Attribute
{
    /// <summary>Puts the methods at the root of the schema.</summary>
    public PathAttribute() { }

    /// <summary>Puts the methods under a path. Several types may share one path.</summary>
    /// <param name="name">The path as it appears in an action's name.</param>
    public PathAttribute(string name) => Name = name;

    /// <summary>The path, or <see langword="null"/> for the root.</summary>
    public string? Name { get; }
}
