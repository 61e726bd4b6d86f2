namespace Keyway;

/// <summary>
/// The calls of <see cref="Dispatcher{TSchema}"/> as an interface, which a test can replace with a mock. A container
/// that has the class also has this interface. A call on the class is faster.
/// </summary>
/// <typeparam name="TSchema">The schema.</typeparam>
public interface IDispatcher<TSchema> : IEventPublisher
    where TSchema : ISchema<TSchema>
{
    /// <inheritdoc cref="Dispatcher{TSchema}.WithHeader"/>
    IDispatcher<TSchema> WithHeader(string name, string value);

    /// <inheritdoc cref="Dispatcher{TSchema}.WithCaller"/>
    IDispatcher<TSchema> WithCaller(CallerInfo caller);

    /// <inheritdoc cref="Dispatcher{TSchema}.WithScopePerCall"/>
    IDispatcher<TSchema> WithScopePerCall();

    /// <summary>Calls an action with its content.</summary>
    /// <typeparam name="TContent">The action's content.</typeparam>
    /// <typeparam name="TResult">The action's result.</typeparam>
    /// <param name="key">The action's key.</param>
    /// <param name="content">The content.</param>
    /// <param name="cancellationToken">Passed to the handler.</param>
    /// <returns>The handler's result.</returns>
    ValueTask<TResult> SendAsync<TContent, TResult>(
        Key<TSchema, TContent, TResult> key,
        TContent content,
        CancellationToken cancellationToken = default
    );

    /// <summary>Calls an action that takes no content.</summary>
    /// <typeparam name="TResult">The action's result.</typeparam>
    /// <param name="key">The action's key.</param>
    /// <param name="cancellationToken">Passed to the handler.</param>
    /// <returns>The handler's result.</returns>
    ValueTask<TResult> SendAsync<TResult>(
        Key<TSchema, None, TResult> key,
        CancellationToken cancellationToken = default
    );

    /// <summary>Calls an action that returns nothing.</summary>
    /// <typeparam name="TContent">The action's content.</typeparam>
    /// <param name="key">The action's key.</param>
    /// <param name="content">The content.</param>
    /// <param name="cancellationToken">Passed to the handler.</param>
    ValueTask SendAsync<TContent>(
        Key<TSchema, TContent, None> key,
        TContent content,
        CancellationToken cancellationToken = default
    );

    /// <summary>Calls an action that takes no content and returns nothing.</summary>
    /// <param name="key">The action's key.</param>
    /// <param name="cancellationToken">Passed to the handler.</param>
    ValueTask SendAsync(Key<TSchema, None, None> key, CancellationToken cancellationToken = default);

    /// <summary>Calls an action whose result is a stream.</summary>
    /// <typeparam name="TContent">The action's content.</typeparam>
    /// <typeparam name="TItem">The stream's item.</typeparam>
    /// <param name="key">The action's key.</param>
    /// <param name="content">The content.</param>
    /// <param name="cancellationToken">Passed to the handler, and so stops the stream.</param>
    IAsyncEnumerable<TItem> SendAsync<TContent, TItem>(
        Key<TSchema, TContent, IAsyncEnumerable<TItem>> key,
        TContent content,
        CancellationToken cancellationToken = default
    );

    /// <summary>Calls an action that takes no content and whose result is a stream.</summary>
    /// <typeparam name="TItem">The stream's item.</typeparam>
    /// <param name="key">The action's key.</param>
    /// <param name="cancellationToken">Passed to the handler, and so stops the stream.</param>
    IAsyncEnumerable<TItem> SendAsync<TItem>(
        Key<TSchema, None, IAsyncEnumerable<TItem>> key,
        CancellationToken cancellationToken = default
    );

    /// <summary>Sends a message whose result is a stream.</summary>
    /// <typeparam name="TItem">The stream's item.</typeparam>
    /// <param name="message">The message.</param>
    /// <param name="cancellationToken">Passed to the handler, and so stops the stream.</param>
    IAsyncEnumerable<TItem> SendAsync<TItem>(
        Message<TSchema, IAsyncEnumerable<TItem>> message,
        CancellationToken cancellationToken = default
    );

    /// <summary>Sends a message whose result type is known.</summary>
    /// <typeparam name="TResult">The action's result.</typeparam>
    /// <param name="message">The message.</param>
    /// <param name="cancellationToken">Passed to the handler.</param>
    /// <returns>The handler's result.</returns>
    ValueTask<TResult> SendAsync<TResult>(
        Message<TSchema, TResult> message,
        CancellationToken cancellationToken = default
    );

    /// <summary>Sends a message whose action returns nothing.</summary>
    /// <param name="message">The message.</param>
    /// <param name="cancellationToken">Passed to the handler.</param>
    ValueTask SendAsync(Message<TSchema, None> message, CancellationToken cancellationToken = default);

    /// <summary>Sends any message of the schema.</summary>
    /// <param name="message">The message.</param>
    /// <param name="cancellationToken">Passed to the handler.</param>
    /// <returns>The handler's result, or <see langword="null"/> if the action returns nothing.</returns>
    ValueTask<object?> SendAsync(Message<TSchema> message, CancellationToken cancellationToken = default);
}
