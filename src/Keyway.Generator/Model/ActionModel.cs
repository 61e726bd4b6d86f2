namespace Keyway.Generator.Model;

/// <summary>
/// An action as it is read from its method alone, before it is joined to its schema. The examples are for
/// <c>Task&lt;Order&gt; CreateAsync(NewOrder order, CancellationToken token)</c>.
/// </summary>
internal sealed record ActionModel
{
    /// <summary>The C# method's name: <c>CreateAsync</c>.</summary>
    public required string MethodName { get; init; }

    /// <summary>The name of the generated key and message type: <c>Create</c>.</summary>
    public required string KeyName { get; init; }

    /// <summary>The method part of the action's name on the wire: <c>create</c>.</summary>
    public required string WireMethod { get; init; }

    /// <summary>The full name of the type that declares the method, if the path type only inherits it.</summary>
    public required string? InheritedFrom { get; init; }

    /// <summary>
    /// The full name of the type that generated code calls the method on. That is the type that introduces the method,
    /// so that no overload in a derived type can take the call.
    /// </summary>
    public required string CalledOn { get; init; }

    /// <summary>The type of the content, if the action takes one: <c>NewOrder</c>.</summary>
    public required TypeModel? Content { get; init; }

    /// <summary>The parameters, if there are several. <see cref="Content"/> is then a generated type.</summary>
    public required ParameterListModel? ParameterList { get; init; }

    /// <summary>What a call with no content stands for, if every parameter has a default.</summary>
    public required DefaultContentModel? DefaultContent { get; init; }

    /// <summary>Whether the content may be null.</summary>
    public required bool AcceptsNull { get; init; }

    /// <summary>The type of the result without any task around it, if the action has a result: <c>Order</c>.</summary>
    public required TypeModel? Result { get; init; }

    /// <summary>Whether the result, or for a stream an item, may be null.</summary>
    public required bool MayReturnNull { get; init; }

    /// <summary>The full name of the type of the items, if the result is a stream.</summary>
    public required string? StreamItem { get; init; }

    public required ReturnShape Returns { get; init; }

    /// <summary>
    /// The arguments of the generated call, in the method's order: <c>content, cancellationToken</c>.
    /// </summary>
    public required string CallArguments { get; init; }

    public required bool IsStatic { get; init; }

    public required bool IsOverride { get; init; }

    /// <summary>The source of the [Obsolete] attribute to repeat on generated members, if there is one.</summary>
    public required string? ObsoleteAttribute { get; init; }

    /// <summary>The lines of XML documentation to repeat on the key and the message type.</summary>
    public required EquatableArray<string> Documentation { get; init; }

    /// <summary>The value of a <c>cref</c> attribute that leads to the method.</summary>
    public required string Cref { get; init; }

    public required EquatableArray<LinkModel> Links { get; init; }

    /// <summary>What trimming must keep so that the runtime finds the action's guards.</summary>
    public required EquatableArray<TrimmingRoot> TrimmingRoots { get; init; }

    /// <summary>The content's full name as a type argument, where <c>None</c> stands for no content.</summary>
    public string ContentOrNone => (Content ?? TypeModel.None).FullName;

    /// <summary>The result's full name as a type argument, where <c>None</c> stands for no result.</summary>
    public string ResultOrNone => (Result ?? TypeModel.None).FullName;
}
