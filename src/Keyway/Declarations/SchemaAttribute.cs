namespace Keyway;

/// <summary>
/// Declares a schema: a closed set of actions, taken from the types marked with <see cref="PathAttribute{TSchema}"/>.
/// The class must be <see langword="partial"/>, because its keys are generated into it.
/// </summary>
[AttributeUsage(AttributeTargets.Class, Inherited = false)]
public sealed class SchemaAttribute : Attribute
{
    /// <summary>The text between the path and the method in an action's name. The default is a dot.</summary>
    public string Separator { get; set; } = ".";

    /// <summary>
    /// A <see cref="System.Text.Json.Serialization.JsonSerializerContext"/> that lists the schema's content and result
    /// types. Its options apply to the schema's JSON. Native AOT and trimming need one.
    /// </summary>
    public Type? JsonContext { get; set; }

    /// <summary>
    /// Makes the names of JSON fields match only in their exact case, so that <c>id</c> and <c>ID</c> are two fields.
    /// </summary>
    public bool CaseSensitive { get; set; }
}
