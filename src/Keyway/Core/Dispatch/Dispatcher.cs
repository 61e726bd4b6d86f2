using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace Keyway;

/// <summary>
/// Sends calls and messages to the handlers of a schema. It is safe to use from several threads. Code that is tested
/// with a mock takes <see cref="IDispatcher{TSchema}"/> instead.
/// </summary>
/// <typeparam name="TSchema">The schema.</typeparam>
[DebuggerNonUserCode]
[StackTraceHidden]
public sealed partial class Dispatcher<TSchema>
    where TSchema : ISchema<TSchema>
{
    // By action index: the handler if it can be called directly, with no middleware and no scope; otherwise null.
    // This is the router's array. It is kept here too, to spare the fastest calls one load from memory.
    private readonly object?[] _directHandlers;

    // Set only in a dispatcher that one of the With methods has made.
    private readonly CallOverrides? _overrides;

    internal Dispatcher(Router<TSchema> router, IServiceProvider services)
    {
        _directHandlers = router.DirectHandlers;
        Router = router;
        Services = services;
    }

    private Dispatcher(Dispatcher<TSchema> origin, CallOverrides overrides)
        : this(origin.Router, origin.Services)
    {
        // The overrides are steps in front of the chain, so no call of this dispatcher may skip the chain.
        _directHandlers = Router.NoDirectHandlers;
        _overrides = overrides;
    }

    internal Router<TSchema> Router { get; }

    /// <summary>
    /// The services of the scope that this dispatcher was taken from, or else those of the container's root.
    /// </summary>
    internal IServiceProvider Services { get; }

    /// <summary>Whether this dispatcher stands outside any scope.</summary>
    internal bool IsRoot => Services == Router.Container.Root;

    /// <summary>Whether <see cref="WithCaller"/> or <see cref="WithHeader"/> has made this dispatcher.</summary>
    internal bool OverridesCaller => _overrides?.Caller is not null;

    private CallOverrides Overrides => _overrides ?? CallOverrides.None;

    /// <summary>
    /// Gives a dispatcher that adds a header to its calls, such as a tenant or an idempotency key. Use it for one call,
    /// or keep it. The handler reads the header from <see cref="CallerInfo.Headers"/>. This dispatcher stays as it is.
    /// </summary>
    /// <param name="name">The header's name.</param>
    /// <param name="value">The header's value, in printable ASCII.</param>
    /// <exception cref="ArgumentException">
    /// The name or the value cannot be sent, or the name belongs to a transport.
    /// </exception>
    public Dispatcher<TSchema> WithHeader(string name, string value)
    {
        CallerOverride current = Overrides.Caller ?? CallerOverride.None;
        IReadOnlyDictionary<string, string> headers = HeaderSets.Merge(current.Headers, HeaderSets.OfOne(name, value));
        return new Dispatcher<TSchema>(this, Overrides with { Caller = current with { Headers = headers } });
    }

    /// <summary>
    /// Gives a dispatcher whose handlers and middleware in this process see this caller, as a test or a background job
    /// needs. Guards are not checked, and nothing of the caller is sent over a transport. This dispatcher stays as it
    /// is.
    /// </summary>
    /// <param name="caller">The caller. <see cref="CallerInfo.Current"/> stands for the caller of this moment.</param>
    public Dispatcher<TSchema> WithCaller(CallerInfo caller)
    {
        ArgumentNullException.ThrowIfNull(caller);

        // The user and the headers are copied now, because the new dispatcher may be used after the running call, and
        // its HTTP request, have ended.
        var copy = new FixedCaller(caller.Source.User, caller.Headers);
        CallerOverride current = Overrides.Caller ?? CallerOverride.None;
        return new Dispatcher<TSchema>(this, Overrides with { Caller = current with { Caller = copy } });
    }

    /// <summary>
    /// Gives a dispatcher that runs each call in a new scope of the container, and closes that scope when the call
    /// ends. Use it for parallel calls, and for work that outlives a request. It works after this dispatcher's own
    /// scope is disposed. This dispatcher stays as it is.
    /// </summary>
    public Dispatcher<TSchema> WithScopePerCall() => new(Router.Root, Overrides with { HasScopePerCall = true });

    /// <summary>Gives a dispatcher that shows the transport's own reply to each call to one more observer.</summary>
    internal Dispatcher<TSchema> WithReplyObserver(Action<object> observer)
    {
        Action<object>? earlier = Overrides.ReplyObserver;
        return new(this, Overrides with { ReplyObserver = earlier + observer });
    }

    /// <summary>
    /// Raises each event whose content type the value has, base types and interfaces included. The events run one by
    /// one, in the order of <see cref="SchemaInfo{TSchema}.Actions"/>. Each runs even if another fails. One failure is
    /// thrown unchanged, and several as an <see cref="AggregateException"/>.
    /// </summary>
    /// <param name="fact">The value, such as a domain event that an entity has collected.</param>
    /// <param name="cancellationToken">Passed to the subscribers.</param>
    /// <exception cref="InvalidOperationException">No event of the schema takes the value.</exception>
    public ValueTask PublishAsync(object fact, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(fact);
        return SchemaEvents<TSchema>.Instance.PublishAsync(this, fact, cancellationToken);
    }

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
    )
    {
        // Rebuild is only for speed. It puts a finished result in a new ValueTask, which avoids a slow struct copy.
        if (_directHandlers[key.Index] is { } handler && !Telemetry.IsOn)
        {
            return PendingResults.Rebuild(key.Invoke(handler, content, cancellationToken));
        }

        return PendingResults.Rebuild(FirstStepOf(key).RunAsync(content, Services, cancellationToken));
    }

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
    )
    {
        if (_directHandlers[key.Index] is { } handler && !Telemetry.IsOn)
        {
            return PendingResults.DropNone(key.Invoke(handler, content, cancellationToken));
        }

        return PendingResults.DropNone(FirstStepOf(key).RunAsync(content, Services, cancellationToken));
    }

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
    )
    {
        // IsIterator means that the handler returns the stream itself, and not a task that gives the stream.
        if (key.IsIterator && _directHandlers[key.Index] is { } handler && !Telemetry.IsOn)
        {
            // The handler returns its stream at once, so this task is always complete.
            return key.Invoke(handler, content, cancellationToken).Result;
        }

        return EnumerateAsync(key.CreateMessage(content), cancellationToken);
    }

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
        PendingResults.DropNone(SendAsync<None>(message, cancellationToken));

    /// <summary>Sends any message of the schema.</summary>
    /// <param name="message">The message.</param>
    /// <param name="cancellationToken">Passed to the handler.</param>
    /// <returns>The handler's result, or <see langword="null"/> if the action returns nothing.</returns>
    public ValueTask<object?> SendAsync(Message<TSchema> message, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(message);
        return message.SendUntypedAsync(this, cancellationToken);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Step<TContent, TResult> FirstStepOf<TContent, TResult>(Key<TSchema, TContent, TResult> key)
    {
        Chain<TContent, TResult> chain = Router.ChainOf(key);
        return _overrides is null ? chain.First : _overrides.Before(key, chain, Router.Container);
    }

    // The call starts only when the stream is enumerated. So a stream that is never read holds no scope.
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
