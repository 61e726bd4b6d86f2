using System.Diagnostics;
using Microsoft.Extensions.DependencyInjection;

namespace Keyway;

// Each class here is one way to end a call's chain of steps: it gets the handler, and calls it through the key.
//
// Only a chain for calls from outside has an "inspect". It is HandlerInspector, which refuses a handler that has a
// guard that its action lacks. The gate checks only the action's guards, so that guard would protect nothing.

/// <summary>Calls the one handler instance that serves all calls of an action.</summary>
/// <param name="key">The action's key.</param>
/// <param name="knownInstance">
/// The instance, or null for a singleton that the first call gets from the container.
/// </param>
/// <param name="root">The container's services.</param>
/// <param name="directHandlers">If given, the instance is put there, so that later calls skip the chain.</param>
/// <param name="inspect">If given, it sees the instance before the first call, and throws to refuse it.</param>
[DebuggerNonUserCode]
[StackTraceHidden]
internal sealed class SharedHandlerStep<TSchema, TContent, TResult>(
    Key<TSchema, TContent, TResult> key,
    object? knownInstance,
    IServiceProvider root,
    object?[]? directHandlers,
    Action<object>? inspect
)
    where TSchema : ISchema<TSchema>
{
    private object? _handler;

    public ValueTask<TResult> RunAsync(Call<TContent, TResult> call) =>
        key.Invoke(_handler ?? ResolveOnce(), call.Content, call.CancellationToken);

    private object ResolveOnce()
    {
        object handler = knownInstance ?? root.Require(key.PathType);
        inspect?.Invoke(handler);
        if (directHandlers is not null)
        {
            directHandlers[key.Index] = handler;
        }

        _handler = handler;
        return handler;
    }
}

/// <summary>Asks the call's scope for the handler, at each call.</summary>
[DebuggerNonUserCode]
[StackTraceHidden]
internal sealed class ScopedHandlerStep<TSchema, TContent, TResult>(
    Key<TSchema, TContent, TResult> key,
    Action<object>? inspect
)
    where TSchema : ISchema<TSchema>
{
    public ValueTask<TResult> RunAsync(Call<TContent, TResult> call)
    {
        object handler = call.Services.Require(key.PathType);
        inspect?.Invoke(handler);
        return key.Invoke(handler, call.Content, call.CancellationToken);
    }
}

/// <summary>
/// Serves an event whose subscribers the set-up has replaced with one class or factory, by calling <c>Handle</c> for
/// the events interface, as a test may do. It asks the call's scope for that subscriber, which is registered as a keyed
/// service to keep it apart from the others. The service key is its <see cref="Implementation"/>.
/// </summary>
[DebuggerNonUserCode]
[StackTraceHidden]
internal sealed class SoleSubscriberStep<TSchema, TContent, TResult>(
    Key<TSchema, TContent, TResult> key,
    Implementation implementation,
    Action<object>? inspect
)
    where TSchema : ISchema<TSchema>
{
    public ValueTask<TResult> RunAsync(Call<TContent, TResult> call)
    {
        object subscriber = call.Services.GetRequiredKeyedService(key.PathType, serviceKey: implementation);
        inspect?.Invoke(subscriber);

        // An event's key expects an array of subscribers as its handler, so AsHandler makes an array of one.
        return key.Invoke(key.AsHandler(subscriber), call.Content, call.CancellationToken);
    }
}

/// <summary>Calls a function that the set-up gave as an action's handler.</summary>
[DebuggerNonUserCode]
[StackTraceHidden]
internal sealed class FunctionHandlerStep<TContent, TResult>(
    Func<TContent, IServiceProvider, CancellationToken, ValueTask<TResult>> handler
)
{
    public ValueTask<TResult> RunAsync(Call<TContent, TResult> call) =>
        handler(call.Content, call.Services, call.CancellationToken);
}
