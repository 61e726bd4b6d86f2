using System.Collections;
using System.ComponentModel;
using System.Diagnostics;

namespace Keyway;

/// <summary>
/// An action of a schema together with its content. Messages are equal when their actions and contents are.
/// A <see langword="switch"/> over one must cover every action or have a default.
/// </summary>
/// <typeparam name="TSchema">The schema.</typeparam>
public abstract partial class Message<TSchema> : IEquatable<Message<TSchema>>, IMessage
    where TSchema : ISchema<TSchema>
{
    private protected Message() { }

    /// <summary>The key of the message's action.</summary>
    public Key<TSchema> Key => UntypedKey;

    private protected abstract Key<TSchema> UntypedKey { get; }

    /// <summary>Tells whether two messages have the same action and equal content.</summary>
    /// <param name="left">A message.</param>
    /// <param name="right">Another message.</param>
    public static bool operator ==(Message<TSchema>? left, Message<TSchema>? right) =>
        left?.Equals(right) ?? right is null;

    /// <summary>Tells whether two messages differ in action or content.</summary>
    /// <param name="left">A message.</param>
    /// <param name="right">Another message.</param>
    public static bool operator !=(Message<TSchema>? left, Message<TSchema>? right) => !(left == right);

    /// <inheritdoc/>
    public abstract bool Equals(Message<TSchema>? other);

    /// <inheritdoc/>
    public sealed override bool Equals(object? obj) => Equals(obj as Message<TSchema>);

    /// <inheritdoc/>
    public abstract override int GetHashCode();

    /// <summary>Sends the message. Only the derived class knows the types that the dispatcher needs.</summary>
    internal abstract ValueTask<object?> SendUntypedAsync(
        Dispatcher<TSchema> dispatcher,
        CancellationToken cancellationToken
    );
}

/// <summary>A message whose action has a known result.</summary>
/// <typeparam name="TSchema">The schema.</typeparam>
/// <typeparam name="TResult">The action's result, or <see cref="None"/>.</typeparam>
public abstract partial class Message<TSchema, TResult> : Message<TSchema>
    where TSchema : ISchema<TSchema>
{
    private protected Message() { }

    internal abstract ValueTask<TResult> SendAsync(Dispatcher<TSchema> dispatcher, CancellationToken cancellationToken);
}

/// <summary>A message whose action has a known content and result: the base of each generated message type.</summary>
/// <typeparam name="TSchema">The schema.</typeparam>
/// <typeparam name="TContent">The action's content, or <see cref="None"/>.</typeparam>
/// <typeparam name="TResult">The action's result, or <see cref="None"/>.</typeparam>
[DebuggerNonUserCode]
[StackTraceHidden]
public abstract partial class Message<TSchema, TContent, TResult> : Message<TSchema, TResult>
    where TSchema : ISchema<TSchema>
{
    private readonly Key<TSchema, TContent, TResult> _key;

    /// <summary>Called by generated code.</summary>
    /// <param name="key">The action's key.</param>
    /// <param name="content">The content.</param>
    [EditorBrowsable(EditorBrowsableState.Never)]
    protected Message(Key<TSchema, TContent, TResult> key, TContent content)
    {
        _key = key;
        Content = content;
    }

    /// <summary>The one argument of the action.</summary>
    public TContent Content { get; }

    private protected sealed override Key<TSchema> UntypedKey => _key;

    /// <summary>Gives the content to a positional pattern, as in <c>ShopMessage.Orders.Get(var id)</c>.</summary>
    /// <param name="content">The content.</param>
    public void Deconstruct(out TContent content) => content = Content;

    /// <summary>
    /// Tells whether the other message has the same action and equal content. Arrays compare by their items.
    /// </summary>
    /// <param name="other">Another message.</param>
    public sealed override bool Equals(Message<TSchema>? other)
    {
        if (other is not Message<TSchema, TContent, TResult> typed || typed._key != _key)
        {
            return false;
        }

        if (Content is Array)
        {
            return StructuralComparisons.StructuralEqualityComparer.Equals(Content, typed.Content);
        }

        return EqualityComparer<TContent>.Default.Equals(Content, typed.Content);
    }

    /// <inheritdoc/>
    public sealed override int GetHashCode() =>
        Content is Array array ? HashCode.Combine(_key, array.Length) : HashCode.Combine(_key, Content);

    /// <summary>Returns the action's name and the content, as in <c>orders.get(7)</c>.</summary>
    public sealed override string ToString() => _key.ContentType is null ? $"{_key.Name}()" : $"{_key.Name}({Content})";

    internal sealed override ValueTask<TResult> SendAsync(
        Dispatcher<TSchema> dispatcher,
        CancellationToken cancellationToken
    ) => dispatcher.SendAsync(_key, Content, cancellationToken);

    internal sealed override ValueTask<object?> SendUntypedAsync(
        Dispatcher<TSchema> dispatcher,
        CancellationToken cancellationToken
    ) => PendingResults.Box(dispatcher.SendAsync(_key, Content, cancellationToken));
}
