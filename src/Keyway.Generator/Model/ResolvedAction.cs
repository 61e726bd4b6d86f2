namespace Keyway.Generator.Model;

/// <summary>
/// An action together with what only its whole schema can tell: its index, its full name and its links' targets. The
/// examples are for the action <c>orders.create</c>. An action that has no path is at the schema's root.
/// </summary>
internal sealed record ResolvedAction
{
    /// <summary>The <see cref="Slot"/> of a static method, which needs no handler instance.</summary>
    public const int NoSlot = -1;

    /// <summary>What is known of the action from its method alone.</summary>
    public required ActionModel Model { get; init; }

    /// <summary>The action's position among the schema's actions.</summary>
    public required int Index { get; init; }

    /// <summary>The action's name on the wire: <c>orders.create</c>.</summary>
    public required string Name { get; init; }

    /// <summary>The path's name on the wire: <c>orders</c>. Null at the schema's root.</summary>
    public required string? Path { get; init; }

    /// <summary>The generated class that groups the path's keys: <c>Orders</c>. Null at the schema's root.</summary>
    public required string? PathClassName { get; init; }

    /// <summary>The user's class or interface that has the action's method.</summary>
    public required TypeModel PathType { get; init; }

    public required PathTypeKind PathTypeKind { get; init; }

    /// <summary>The position of the path type in the handler table, or <see cref="NoSlot"/>.</summary>
    public required int Slot { get; init; }

    public EquatableArray<ResolvedLink> Links { get; init; } = EquatableArray<ResolvedLink>.Empty;

    public bool HasLinks => Links.Count > 0;

    public bool IsAtRoot => PathClassName is null;

    public bool IsEvent => PathTypeKind is PathTypeKind.Events or PathTypeKind.ConcurrentEvents;

    /// <summary>
    /// Whether the key and the message type can be public. They can if every type in their declarations is public.
    /// </summary>
    public bool IsPublic
    {
        get
        {
            if (Model.Content is { IsPublic: false } || Model.Result is { IsPublic: false })
            {
                return false;
            }

            // A key with links is declared with its own generated class. For an event, that class derives from an
            // EventKey that has the path type as a type argument.
            bool keyShowsPathType = IsEvent && HasLinks;
            return !keyShowsPathType || PathType.IsPublic;
        }
    }

    /// <summary>The name of the key and of the message type, escaped for use in source: <c>Create</c>.</summary>
    public string MemberName => Identifiers.Escape(Model.KeyName);

    /// <summary>The way to the key from the schema class: <c>Orders.Create</c>.</summary>
    public string MemberPath => IsAtRoot ? MemberName : $"{PathClassName}.{MemberName}";

    /// <summary>
    /// The name of the key's class: <c>Orders_Create</c>, or <c>root_Create</c> at the root. No two actions share it,
    /// because a path's class name starts with no lower-case letter and has no inner underscore.
    /// </summary>
    public string KeyClassName => (PathClassName ?? "root") + "_" + Model.KeyName;
}
