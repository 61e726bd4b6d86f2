namespace Keyway.Generator.Model;

/// <summary>What a class or interface marked [Path] says by itself, before it is joined to its schema.</summary>
internal sealed record PathTypeModel
{
    /// <summary>The full name of the schema that the [Path] attribute names.</summary>
    public required string SchemaFullName { get; init; }

    /// <summary>The path's name on the wire, or null if the actions stand at the schema's root.</summary>
    public required string? Path { get; init; }

    public required TypeModel Type { get; init; }

    /// <summary>The type's own name, such as <c>IOrders</c>.</summary>
    public required string Name { get; init; }

    /// <summary>The names of the namespaces and types around the type, outermost first.</summary>
    public required EquatableArray<string> Qualifiers { get; init; }

    public required bool IsInterface { get; init; }

    public required PathTypeKind Kind { get; init; }

    public required EquatableArray<ActionModel> Actions { get; init; }

    /// <summary>The key names of the methods that were meant as actions but have an error.</summary>
    public required EquatableArray<string> BrokenKeyNames { get; init; }

    /// <summary>
    /// The ids from <c>[Obsolete(DiagnosticId = "ID")]</c> and <c>[Experimental("ID")]</c> on the type and on whatever
    /// its actions use. Generated files disable these warnings.
    /// </summary>
    public required EquatableArray<string> WarningIds { get; init; }
}
