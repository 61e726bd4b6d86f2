using System.ComponentModel;
using System.Diagnostics.CodeAnalysis;

namespace Keyway.CompilerServices;

/// <summary>What generated code tells the runtime about an action.</summary>
/// <param name="index">The action's place in its schema's list.</param>
/// <param name="slot">The place of its path type in the handler table, or -1 if the method is static.</param>
/// <param name="path">The path, or <see langword="null"/> at the root.</param>
/// <param name="method">The method part of the name.</param>
/// <param name="pathType">The path type.</param>
/// <param name="methodName">The C# name of the method.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class ActionDefinition(
    int index,
    int slot,
    string? path,
    string method,
    [DynamicallyAccessedMembers(
        DynamicallyAccessedMemberTypes.PublicMethods | DynamicallyAccessedMemberTypes.Interfaces
    )]
        Type pathType,
    string methodName
)
{
    /// <summary>The type that declares the method: the path type itself, or one of its base types.</summary>
    [DynamicallyAccessedMembers(DynamicallyAccessedMemberTypes.PublicMethods)]
    public Type DeclaringType { get; init; } = pathType;

    /// <summary>Whether the method has several parameters, so that the content is a generated type.</summary>
    public bool HasParameterList { get; init; }

    /// <summary>What a call with no content stands for. It is set only if every parameter has a default.</summary>
    public object? DefaultContent
    {
        get;
        init
        {
            field = value;
            HasDefaultContent = true;
        }
    }

    /// <summary>Whether the content is declared nullable.</summary>
    public bool AcceptsNull { get; init; }

    /// <summary>Whether the result, or the item of a stream, is declared nullable.</summary>
    public bool MayReturnNull { get; init; }

    /// <summary>Whether the method returns its stream at once, and not in a task.</summary>
    public bool IsIterator { get; init; }

    /// <summary>
    /// The actions that may follow this action. <c>Target</c> is the following action's index in the schema's list.
    /// <c>Name</c> and <c>From</c> are as in <c>Link</c>.
    /// </summary>
    public IReadOnlyList<(string Name, int Target, string? From)> Links { get; init; } = [];

    /// <summary>Whether <see cref="DefaultContent"/> was set. It may have been set to null.</summary>
    internal bool HasDefaultContent { get; private init; }

    internal int Index { get; } = index;

    internal int Slot { get; } = slot;

    internal string? Path { get; } = path;

    internal string Method { get; } = method;

    [DynamicallyAccessedMembers(DynamicallyAccessedMemberTypes.Interfaces)]
    internal Type PathType { get; } = pathType;

    internal string MethodName { get; } = methodName;
}
