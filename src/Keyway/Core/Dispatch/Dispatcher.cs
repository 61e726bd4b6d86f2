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
    private readonly object?[] _direct;
    private readonly Router<TSchema> _router;
    private readonly IServiceProvider _services;

    internal Dispatcher(Router<TSchema> router, IServiceProvider services) =>
        (_direct, _router, _services) = (router.Direct, router, services);

    internal Router<TSchema> Router => _router;

    internal bool IsRoot => this == _router.Root;

    /// <inheritdoc cref="Router{TSchema}.AfterReading"/>
    internal Dispatcher<TSchema> AfterReading() => _router.AfterReading().In(_services);

    /// <summary>Calls an action with its content.</summary>
    /// <typeparam name="TContent">The action's content.</typeparam>
    /// <typeparam name="TResult">The action's result.</typeparam>
    /// <param name="key">The action's key.</param>
    /// <param name="content">The content.</param>
    /// <param name="cancellationToken">Passed to the handler.</param>
    /// <returns>The handler's result.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ValueTask<TResult> SendAsync<TContent, TResult>(
        Key<TSchema, TContent, TResult> key,
        TContent content,
        CancellationToken cancellationToken = default
    ) =>
        _direct[key.Index] is { } handler && !Telemetry.IsOn
            ? Results.Rebuild(key.Invoke(handler, content, cancellationToken))
            : Results.Rebuild(_router.RouteOf(key).First.RunAsync(content, _services, cancellationToken));

    /// <summary>Calls an action that takes no content.</summary>
    /// <typeparam name="TResult">The action's result.</typeparam>
    /// <param name="key">The action's key.</param>
    /// <param name="cancellationToken">Passed to the handler.</param>
    /// <returns>The handler's result.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ValueTask<TResult> SendAsync<TResult>(
        Key<TSchema, None, TResult> key,
        CancellationToken cancellationToken = default
    ) => SendAsync<None, TResult>(key, default, cancellationToken);

    /// <summary>Calls an action that returns nothing.</summary>
    /// <typeparam name="TContent">The action's content.</typeparam>
    /// <param name="key">The action's key.</param>
    /// <param name="content">The content.</param>
    /// <param name="cancellationToken">Passed to the handler.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ValueTask SendAsync<TContent>(
        Key<TSchema, TContent, None> key,
        TContent content,
        CancellationToken cancellationToken = default
    ) =>
        _direct[key.Index] is { } handler && !Telemetry.IsOn
            ? Results.Drop(key.Invoke(handler, content, cancellationToken))
            : Results.Drop(_router.RouteOf(key).First.RunAsync(content, _services, cancellationToken));

    /// <summary>Calls an action that takes no content and returns nothing.</summary>
    /// <param name="key">The action's key.</param>
    /// <param name="cancellationToken">Passed to the handler.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ValueTask SendAsync(Key<TSchema, None, None> key, CancellationToken cancellationToken = default) =>
        SendAsync<None>(key, default(None), cancellationToken);

    /// <summary>Calls an action whose result is a stream.</summary>
    /// <typeparam name="TContent">The action's content.</typeparam>
    /// <typeparam name="TItem">The stream's item.</typeparam>
    /// <param name="key">The action's key.</param>
    /// <param name="content">The content.</param>
    /// <param name="cancellationToken">Passed to the handler, and so stops the stream.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public IAsyncEnumerable<TItem> SendAsync<TContent, TItem>(
        Key<TSchema, TContent, IAsyncEnumerable<TItem>> key,
        TContent content,
        CancellationToken cancellationToken = default
    ) =>
        key.IsIterator && _direct[key.Index] is { } handler && !Telemetry.IsOn
            ? key.Invoke(handler, content, cancellationToken).Result
            : EnumerateAsync(key.CreateMessage(content), cancellationToken);

    /// <summary>Calls an action that takes no content and whose result is a stream.</summary>
    /// <typeparam name="TItem">The stream's item.</typeparam>
    /// <param name="key">The action's key.</param>
    /// <param name="cancellationToken">Passed to the handler, and so stops the stream.</param>
    public IAsyncEnumerable<TItem> SendAsync<TItem>(
        Key<TSchema, None, IAsyncEnumerable<TItem>> key,
        CancellationToken cancellationToken = default
    ) => SendAsync(key, default(None), cancellationToken);

    /// <summary>Sends a message whose result is a stream.</summary>
    /// <typeparam name="TItem">The stream's item.</typeparam>
    /// <param name="message">The message.</param>
    /// <param name="cancellationToken">Passed to the handler, and so stops the stream.</param>
    public IAsyncEnumerable<TItem> SendAsync<TItem>(
        Message<TSchema, IAsyncEnumerable<TItem>> message,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentNullException.ThrowIfNull(message);
        return EnumerateAsync(message, cancellationToken);
    }

    /// <summary>Sends a message whose result type is known.</summary>
    /// <typeparam name="TResult">The action's result.</typeparam>
    /// <param name="message">The message.</param>
    /// <param name="cancellationToken">Passed to the handler.</param>
    /// <returns>The handler's result.</returns>
    public ValueTask<TResult> SendAsync<TResult>(
        Message<TSchema, TResult> message,
        CancellationToken cancellationToken = default
    )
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

    // Opens the stream only when it is enumerated, so that one that never is holds no scope.
    [DebuggerNonUserCode]
    private async IAsyncEnumerable<TItem> EnumerateAsync<TItem>(
        Message<TSchema, IAsyncEnumerable<TItem>> message,
        [EnumeratorCancellation] CancellationToken cancellationToken
    )
    {
        IAsyncEnumerable<TItem> items = await message.SendAsync(this, cancellationToken).ConfigureAwait(false);
        await foreach (TItem item in items.WithCancellation(cancellationToken).ConfigureAwait(false))
        {
            yield return item;
        }
    }
}
