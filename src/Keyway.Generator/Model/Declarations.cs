namespace Keyway.Generator.Model;

// What each declaration says by itself. No model holds a symbol or a position, so an edit that changes
// no declaration gives equal models and nothing is generated again.

/// <summary>A type as generated code spells it.</summary>
internal sealed record TypeRef(string FullName, bool IsPublic)
{
    public static readonly TypeRef None = new("global::Keyway.None", IsPublic: true);
}

/// <summary>A class marked [Schema].</summary>
internal sealed record SchemaModel
{
    public required string Name { get; init; }

    public required string FullName { get; init; }

    public required string? Namespace { get; init; }

    /// <summary>The partial declarations of the containing types, outermost first.</summary>
    public required EquatableArray<string> Containers { get; init; }

    /// <summary>The schema's own partial declaration.</summary>
    public required string Declaration { get; init; }

    public required bool IsPublic { get; init; }

    public required string Separator { get; init; }

    public required string? JsonContext { get; init; }

    /// <summary>The members that the user declared in the class.</summary>
    public required EquatableArray<string> MemberNames { get; init; }

    public required string MessagesName { get; init; }

    public required string HandlersName { get; init; }

    public required string KeyTypesName { get; init; }

    public required string ImplementationsName { get; init; }

    /// <summary>The class of the AddShop method. It stands outside any containing types, as extension methods must.</summary>
    public required string ExtensionsName { get; init; }

    public required EquatableArray<string> Warnings { get; init; }

    /// <summary>The full name of a type generated beside the schema.</summary>
    public string Sibling(string name) => FullName.Substring(0, FullName.LastIndexOfAny(['.', ':']) + 1) + name;
}

/// <summary>A class or interface marked [Path].</summary>
internal sealed record PathTypeModel
{
    public required string Schema { get; init; }

    public required string? Path { get; init; }

    public required TypeRef Type { get; init; }

    /// <summary>The namespaces, containing types and own name, outermost first.</summary>
    public required EquatableArray<string> NameParts { get; init; }

    public required bool IsInterface { get; init; }

    public required PathKind Kind { get; init; }

    public required EquatableArray<ActionModel> Actions { get; init; }

    /// <summary>The key names of the methods that were meant as actions but cannot be.</summary>
    public required EquatableArray<string> Broken { get; init; }

    /// <summary>Custom ids of the warnings that using the type and its actions raises.</summary>
    public required EquatableArray<string> Warnings { get; init; }

    public string Name => NameParts[NameParts.Count - 1];
}

internal enum PathKind
{
    Class,
    StaticClass,

    /// <summary>An interface or an abstract class.</summary>
    Contract,
    Events,
    ConcurrentEvents,
}

internal enum ReturnShape
{
    Void,
    Value,
    TaskOfValue,
    ValueTaskOfValue,

    /// <summary>Task or ValueTask.</summary>
    TaskOfNothing,
}

/// <summary>A method that is an action.</summary>
internal sealed record ActionModel
{
    public required string MethodName { get; init; }

    public required string KeyName { get; init; }

    /// <summary>The method part of the action's name.</summary>
    public required string Method { get; init; }

    /// <summary>The type that declares the method, if the path type inherits it.</summary>
    public required string? InheritedFrom { get; init; }

    /// <summary>The type to call through: the one that introduces the method, so that no overload further down can take the call.</summary>
    public required string CalledOn { get; init; }

    public required TypeRef? Content { get; init; }

    public required bool AcceptsNull { get; init; }

    public required TypeRef? Result { get; init; }

    public required bool MayReturnNull { get; init; }

    /// <summary>The type of the items, if the result is a stream.</summary>
    public required string? Item { get; init; }

    public required ReturnShape Returns { get; init; }

    /// <summary>The arguments of the call, in the method's order.</summary>
    public required string Arguments { get; init; }

    public required bool IsStatic { get; init; }

    /// <summary>The [Obsolete] attribute to repeat, if any.</summary>
    public required string? Obsolete { get; init; }

    public required EquatableArray<string> Documentation { get; init; }

    public required string Cref { get; init; }

    public required EquatableArray<LinkModel> Links { get; init; }
}

/// <summary>A [Next] attribute.</summary>
internal sealed record LinkModel(string Name, string TargetType, string TargetMethod, LinkSource? From);

/// <summary>The member of a result that a link takes its content from.</summary>
/// <param name="Path">As the user wrote it.</param>
/// <param name="Expression">The C# that reads it from <c>result</c>.</param>
/// <param name="IsNullable">Whether the expression may be null.</param>
/// <param name="MoreParameters">If a method makes the content: its parameters after the result, each led by a comma.</param>
internal sealed record LinkSource(string Path, string Expression, bool IsNullable, string? MoreParameters);
