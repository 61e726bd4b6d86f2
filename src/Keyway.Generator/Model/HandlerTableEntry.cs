namespace Keyway.Generator.Model;

/// <summary>A property of the generated handler table, which holds the handler of one path type.</summary>
/// <param name="Name">The property's name, escaped for use in source.</param>
/// <param name="Path">The path's name on the wire, or null at the schema's root.</param>
/// <param name="Type">The path type.</param>
/// <param name="Kind">The kind of the path type.</param>
internal sealed record HandlerTableEntry(string Name, string? Path, TypeModel Type, PathTypeKind Kind)
{
    /// <summary>Whether the property holds a list of subscribers in place of one handler.</summary>
    public bool IsEvents => Kind is PathTypeKind.Events or PathTypeKind.ConcurrentEvents;
}
