namespace Keyway;

// The interface is implemented explicitly, so that the class's own SendAsync methods do not become virtual.
public sealed partial class Dispatcher<TSchema> : IDispatcher<TSchema>
{
    IDispatcher<TSchema> IDispatcher<TSchema>.WithHeader(string name, string value) => WithHeader(name, value);

    IDispatcher<TSchema> IDispatcher<TSchema>.WithCaller(CallerInfo caller) => WithCaller(caller);

    IDispatcher<TSchema> IDispatcher<TSchema>.WithScopePerCall() => WithScopePerCall();

    ValueTask<TResult> IDispatcher<TSchema>.SendAsync<TContent, TResult>(
        Key<TSchema, TContent, TResult> key,
        TContent content,
        CancellationToken cancellationToken
    ) => SendAsync<TContent, TResult>(key, content, cancellationToken);

    ValueTask<TResult> IDispatcher<TSchema>.SendAsync<TResult>(
        Key<TSchema, None, TResult> key,
        CancellationToken cancellationToken
    ) => SendAsync<TResult>(key, cancellationToken);

    ValueTask IDispatcher<TSchema>.SendAsync<TContent>(
        Key<TSchema, TContent, None> key,
        TContent content,
        CancellationToken cancellationToken
    ) => SendAsync<TContent>(key, content, cancellationToken);

    ValueTask IDispatcher<TSchema>.SendAsync(Key<TSchema, None, None> key, CancellationToken cancellationToken) =>
        SendAsync(key, cancellationToken);

    IAsyncEnumerable<TItem> IDispatcher<TSchema>.SendAsync<TContent, TItem>(
        Key<TSchema, TContent, IAsyncEnumerable<TItem>> key,
        TContent content,
        CancellationToken cancellationToken
    ) => SendAsync<TContent, TItem>(key, content, cancellationToken);

    IAsyncEnumerable<TItem> IDispatcher<TSchema>.SendAsync<TItem>(
        Key<TSchema, None, IAsyncEnumerable<TItem>> key,
        CancellationToken cancellationToken
    ) => SendAsync<TItem>(key, cancellationToken);

    IAsyncEnumerable<TItem> IDispatcher<TSchema>.SendAsync<TItem>(
        Message<TSchema, IAsyncEnumerable<TItem>> message,
        CancellationToken cancellationToken
    ) => SendAsync<TItem>(message, cancellationToken);

    ValueTask<TResult> IDispatcher<TSchema>.SendAsync<TResult>(
        Message<TSchema, TResult> message,
        CancellationToken cancellationToken
    ) => SendAsync<TResult>(message, cancellationToken);

    ValueTask IDispatcher<TSchema>.SendAsync(Message<TSchema, None> message, CancellationToken cancellationToken) =>
        SendAsync(message, cancellationToken);

    ValueTask<object?> IDispatcher<TSchema>.SendAsync(Message<TSchema> message, CancellationToken cancellationToken) =>
        SendAsync(message, cancellationToken);
}
