using System.ComponentModel;

namespace Keyway;

/// <summary>
/// Implemented, by generated code, on each class marked with <see cref="SchemaAttribute"/>.
/// Use it as a constraint, and read the metadata with <see cref="SchemaInfo.Of{TSchema}"/>.
/// </summary>
/// <typeparam name="TSelf">The schema class.</typeparam>
public interface ISchema<TSelf>
    where TSelf : ISchema<TSelf>
{
    /// <summary>Builds the schema's metadata. Called once.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    static abstract SchemaInfo<TSelf> Describe();
}
