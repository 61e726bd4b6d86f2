using System.Diagnostics;
using Microsoft.Extensions.DependencyInjection;

namespace Keyway;

/// <summary>Calls the one instance that serves all calls. A singleton is built when the first call gets this far.</summary>
[DebuggerNonUserCode]
[StackTraceHidden]
internal sealed class SharedHandler<TSchema, TContent, TResult>(
    Key<TSchema, TContent, TResult> key,
    object? known,
    IServiceProvider root,
    object?[]? direct
)
    where TSchema : ISchema<TSchema>
{
    private object? _handler;

    public ValueTask<TResult> RunAsync(Call<TContent, TResult> call) =>
        key.Invoke(_handler ?? Resolve(), call.Content, call.CancellationToken);

    private object Resolve()
    {
        object handler = known ?? key.ResolveHandler(root);
        direct?[key.Index] = handler;
        return _handler = handler;
    }
}

/// <summary>Asks the call's scope for the handler.</summary>
[DebuggerNonUserCode]
[StackTraceHidden]
internal sealed class ScopedHandler<TSchema, TContent, TResult>(Key<TSchema, TContent, TResult> key)
    where TSchema : ISchema<TSchema>
{
    public ValueTask<TResult> RunAsync(Call<TContent, TResult> call) =>
        key.Invoke(key.ResolveHandler(call.Services), call.Content, call.CancellationToken);
}

/// <summary>Asks the call's scope for the one subscriber that takes the place of all others.</summary>
[DebuggerNonUserCode]
[StackTraceHidden]
internal sealed class SoleSubscriber<TSchema, TContent, TResult>(
    Key<TSchema, TContent, TResult> key,
    Implementation implementation
)
    where TSchema : ISchema<TSchema>
{
    public ValueTask<TResult> RunAsync(Call<TContent, TResult> call) =>
        key.Invoke(
            key.AsHandler(call.Services.GetRequiredKeyedService(key.PathType, implementation)),
            call.Content,
            call.CancellationToken
        );
}

/// <summary>Asks the call's scope for the middleware.</summary>
[DebuggerNonUserCode]
[StackTraceHidden]
internal sealed class ScopedMiddleware<TSchema, TContent, TResult>(Key<TSchema, TContent, TResult> key, Type service)
    where TSchema : ISchema<TSchema>
{
    public ValueTask<TResult> RunAsync(Call<TContent, TResult> call) =>
        key.PassThrough((IActionMiddleware)Container.Get(call.Services, service), call);
}

[DebuggerNonUserCode]
[StackTraceHidden]
internal sealed class FunctionHandler<TContent, TResult>(
    Func<TContent, IServiceProvider, CancellationToken, ValueTask<TResult>> handler
)
{
    public ValueTask<TResult> RunAsync(Call<TContent, TResult> call) =>
        handler(call.Content, call.Services, call.CancellationToken);
}
