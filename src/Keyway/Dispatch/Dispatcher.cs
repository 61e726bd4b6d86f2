using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace Keyway;

/// <summary>Sends calls and messages to the handlers of a schema. It is safe to use from several threads.</summary>
/// <typeparam name="TSchema">The schema.</typeparam>
[DebuggerNonUserCode]
[StackTraceHidden]
public sealed class Dispatcher<TSchema>
    where TSchema : ISchema<TSchema>
{
    // By action index: the handler, once the action has been called.
    private readonly object?[] _direct = new object?[SchemaInfo<TSchema>.Instance.Count];
    private readonly object[] _handlers;

    internal Dispatcher(object[] handlers)
    {
        _handlers = handlers;
        if (handlers.Contains(null) && SchemaInfo<TSchema>.Instance.Actions.FirstOrDefault(action => action.Slot >= 0 && handlers[action.Slot] is null) is { } action)
        {
            throw new InvalidOperationException($"The handler table holds null for {TypeNames.Of(action.PathType)}.");
        }
    }

    /// <summary>Calls an action with its content.</summary>
    /// <typeparam name="TContent">The action's content.</typeparam>
    /// <typeparam name="TResult">The action's result.</typeparam>
    /// <param name="key">The action's key.</param>
    /// <param name="content">The content.</param>
    /// <param name="cancellationToken">Passed to the handler.</param>
    /// <returns>The handler's result.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ValueTask<TResult> SendAsync<TContent, TResult>(Key<TSchema, TContent, TResult> key, TContent content, CancellationToken cancellationToken = default) =>
        _direct[key.Index] is { } handler ? key.Invoke(handler, content, cancellationToken) : SendFirstAsync(key, content, cancellationToken);

    /// <summary>Calls an action that takes no content.</summary>
    /// <typeparam name="TResult">The action's result.</typeparam>
    /// <param name="key">The action's key.</param>
    /// <param name="cancellationToken">Passed to the handler.</param>
    /// <returns>The handler's result.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ValueTask<TResult> SendAsync<TResult>(Key<TSchema, None, TResult> key, CancellationToken cancellationToken = default) =>
        SendAsync<None, TResult>(key, default, cancellationToken);

    /// <summary>Calls an action that returns nothing.</summary>
    /// <typeparam name="TContent">The action's content.</typeparam>
    /// <param name="key">The action's key.</param>
    /// <param name="content">The content.</param>
    /// <param name="cancellationToken">Passed to the handler.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ValueTask SendAsync<TContent>(Key<TSchema, TContent, None> key, TContent content, CancellationToken cancellationToken = default) =>
        Results.Drop(SendAsync<TContent, None>(key, content, cancellationToken));

    /// <summary>Calls an action that takes no content and returns nothing.</summary>
    /// <param name="key">The action's key.</param>
    /// <param name="cancellationToken">Passed to the handler.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ValueTask SendAsync(Key<TSchema, None, None> key, CancellationToken cancellationToken = default) =>
        Results.Drop(SendAsync<None, None>(key, default, cancellationToken));

    /// <summary>Sends a message whose result type is known.</summary>
    /// <typeparam name="TResult">The action's result.</typeparam>
    /// <param name="message">The message.</param>
    /// <param name="cancellationToken">Passed to the handler.</param>
    /// <returns>The handler's result.</returns>
    public ValueTask<TResult> SendAsync<TResult>(Message<TSchema, TResult> message, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(message);
        return message.SendAsync(this, cancellationToken);
    }

    /// <summary>Sends a message whose action returns nothing.</summary>
    /// <param name="message">The message.</param>
    /// <param name="cancellationToken">Passed to the handler.</param>
    public ValueTask SendAsync(Message<TSchema, None> message, CancellationToken cancellationToken = default) =>
        Results.Drop(SendAsync<None>(message, cancellationToken));

    /// <summary>Sends any message of the schema.</summary>
    /// <param name="message">The message.</param>
    /// <param name="cancellationToken">Passed to the handler.</param>
    /// <returns>The handler's result, or <see langword="null"/> if the action returns nothing.</returns>
    public ValueTask<object?> SendAsync(Message<TSchema> message, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(message);
        return message.SendUntypedAsync(this, cancellationToken);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private ValueTask<TResult> SendFirstAsync<TContent, TResult>(Key<TSchema, TContent, TResult> key, TContent content, CancellationToken cancellationToken) =>
        key.Invoke(_direct[key.Index] = key.Slot < 0 ? key : _handlers[key.Slot], content, cancellationToken);
}
