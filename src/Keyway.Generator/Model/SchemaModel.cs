namespace Keyway.Generator.Model;

/// <summary>
/// What a class marked [Schema] says by itself, before its path types are joined to it. The examples are for a schema
/// called <c>Example.Shop</c>.
/// </summary>
internal sealed record SchemaModel
{
    /// <summary>The class's own name: <c>Shop</c>.</summary>
    public required string Name { get; init; }

    /// <summary>The class as generated code spells it: <c>global::Example.Shop</c>.</summary>
    public required string FullName { get; init; }

    /// <summary>The class's namespace, or null for the global namespace.</summary>
    public required string? Namespace { get; init; }

    /// <summary>The header of the generated part of the class: <c>partial class Shop</c>.</summary>
    public required string Declaration { get; init; }

    /// <summary>The same kind of header for each type that the class is nested in, outermost first.</summary>
    public required EquatableArray<string> ContainerDeclarations { get; init; }

    public required bool IsPublic { get; init; }

    /// <summary>What stands between the path and the method in an action's name.</summary>
    public required string Separator { get; init; }

    /// <summary>The full name of the schema's serializer context, if the schema has one.</summary>
    public required string? JsonContext { get; init; }

    /// <summary>The members that the user declared in the class. No key can take one of these names.</summary>
    public required EquatableArray<string> MemberNames { get; init; }

    /// <summary>The generated class that holds the message types: <c>ShopMessage</c>.</summary>
    public required string MessagesName { get; init; }

    /// <summary>The generated class that holds the contents of actions with several parameters: <c>ShopContent</c>.</summary>
    public required string ContentsName { get; init; }

    /// <summary>The generated class of the <c>SendAsync</c> overloads that pass a default content.</summary>
    public required string DefaultCallsName { get; init; }

    /// <summary>The generated handler table: <c>ShopHandlers</c>.</summary>
    public required string HandlersName { get; init; }

    /// <summary>The generated class that holds the class of each key: <c>ShopKeyTypes</c>.</summary>
    public required string KeyTypesName { get; init; }

    /// <summary>The generated table of what implements each path interface: <c>ShopImplementations</c>.</summary>
    public required string ImplementationsName { get; init; }

    /// <summary>
    /// The generated class of the <c>AddShop</c> method. It stands outside any containing types, as a class with
    /// extension methods must.
    /// </summary>
    public required string ExtensionsName { get; init; }

    /// <summary>
    /// The ids from <c>[Obsolete(DiagnosticId = "ID")]</c> and <c>[Experimental("ID")]</c> on the class and the types
    /// around it. Generated files disable these warnings.
    /// </summary>
    public required EquatableArray<string> WarningIds { get; init; }

    /// <summary>The full name of a type beside the schema, such as <c>global::Example.ShopMessage</c>.</summary>
    public string FullNameOfSibling(string name) => FullNameOfSibling(FullName, name);

    /// <inheritdoc cref="FullNameOfSibling(string)"/>
    public static string FullNameOfSibling(string schemaFullName, string name)
    {
        // The schema's own name follows the last dot or, in the global namespace, "global::".
        int ownNameStart = schemaFullName.LastIndexOfAny(['.', ':']) + 1;
        return schemaFullName.Substring(0, ownNameStart) + name;
    }
}
