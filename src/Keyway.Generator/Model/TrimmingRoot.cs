namespace Keyway.Generator.Model;

/// <summary>
/// Something that trimming must keep, because the runtime looks at it by reflection to find an action's guards or a
/// union's cases. The type is given by name, since generated code may have no access to it.
/// </summary>
/// <param name="Kind">What to keep of the type.</param>
/// <param name="Namespace">The type's namespace with a dot after it, or an empty string.</param>
/// <param name="TypeNames">The metadata names of the types around the type, outermost first, and then its own.</param>
/// <param name="Assembly">The name of the type's assembly.</param>
internal sealed record TrimmingRoot(
    TrimmingRootKind Kind,
    string Namespace,
    EquatableArray<string> TypeNames,
    string Assembly
)
{
    /// <summary>The method's name, for <see cref="TrimmingRootKind.Method"/>.</summary>
    public string? MethodName { get; init; }
}
