namespace Keyway.Generator.Model;

/// <summary>A schema with its path types joined, its names settled and its links followed: all that the emitters need.</summary>
internal sealed record ResolvedSchema(
    SchemaModel Schema,
    EquatableArray<ResolvedAction> Actions,
    EquatableArray<(string? PathName, string KeyName)> Broken,
    EquatableArray<TableEntry> Table,
    EquatableArray<string> Warnings
)
{
    /// <summary>The actions by the C# name of their path; the root's name is null.</summary>
    public IEnumerable<IGrouping<string?, ResolvedAction>> Paths => Actions.GroupBy(action => action.PathName);

    public string KeyOf(ResolvedAction action) => $"{Schema.FullName}.{action.MemberPath}";

    public string MessageOf(ResolvedAction action) => $"{Schema.Sibling(Schema.MessagesName)}.{action.MemberPath}";

    public string KeyClassOf(ResolvedAction action) => $"{Schema.Sibling(Schema.KeyTypesName)}.{action.KeyClassName}";

    /// <summary>The type arguments that the action's key and message share.</summary>
    public string TypeArgumentsOf(ResolvedAction action) =>
        $"<{Schema.FullName}, {(action.Model.Content ?? TypeRef.None).FullName}, {(action.Model.Result ?? TypeRef.None).FullName}>";

    /// <summary>The type that users see: the key's own class only where it has links to offer.</summary>
    public string KeyTypeOf(ResolvedAction action) =>
        action.Links.Count > 0 ? KeyClassOf(action) : "global::Keyway.Key" + TypeArgumentsOf(action);
}

/// <summary>An action in its schema.</summary>
internal sealed record ResolvedAction
{
    public required int Index { get; init; }

    public required string Name { get; init; }

    public required string? Path { get; init; }

    /// <summary>The C# name of the path.</summary>
    public required string? PathName { get; init; }

    public required string PathType { get; init; }

    public required PathKind PathKind { get; init; }

    /// <summary>The place of the path type in the handler table, or -1 if the method is static.</summary>
    public required int Slot { get; init; }

    public required ActionModel Model { get; init; }

    public EquatableArray<ResolvedLink> Links { get; init; } = new([]);

    /// <summary>Whether the path type is public. It matters for an event with links, whose key's class names it.</summary>
    public required bool PathTypeIsPublic { get; init; }

    public bool IsEvent => PathKind is PathKind.Events or PathKind.ConcurrentEvents;

    public bool IsPublic =>
        Model.Content?.IsPublic != false
        && Model.Result?.IsPublic != false
        && (PathTypeIsPublic || !IsEvent || Links.Count == 0);

    public string Accessibility => IsPublic ? "public" : "internal";

    public string MemberPath => (PathName is null ? "" : PathName + ".") + Identifiers.Escape(Model.KeyName);

    // A path's C# name starts with no lower-case letter and has no inner underscore, so no two actions share this.
    public string KeyClassName => $"{PathName ?? "root"}_{Model.KeyName}";
}

internal sealed record ResolvedLink(string Name, int Target, LinkSource? From);

/// <summary>A property of the handler table.</summary>
internal sealed record TableEntry(string Name, string? Path, TypeRef Type, PathKind Kind)
{
    public bool IsEvents => Kind is PathKind.Events or PathKind.ConcurrentEvents;
}
