using System.Runtime.CompilerServices;

namespace Keyway.Benchmarks;

/// <summary>Middleware with one generic method for all actions, as Keyway's has, and nothing else.</summary>
internal interface IHandMiddleware
{
    ValueTask<TResult> InvokeAsync<TContent, TResult>(HandCall<TContent, TResult> call);
}

internal sealed class HandPass<TTag> : IHandMiddleware
{
    public ValueTask<TResult> InvokeAsync<TContent, TResult>(HandCall<TContent, TResult> call) => call.NextAsync();
}

internal sealed record HandStep<TContent, TResult>(
    Func<HandCall<TContent, TResult>, ValueTask<TResult>> Run,
    HandStep<TContent, TResult>? Next
);

internal readonly record struct HandCall<TContent, TResult>(
    HandStep<TContent, TResult> Step,
    TContent Content,
    IServiceProvider? Services,
    CancellationToken Token
)
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ValueTask<TResult> NextAsync() => Step.Run(new(Step.Next!, Content, Services, Token));
}

internal static class HandChain
{
    /// <summary>Binds each middleware to the query's types in advance.</summary>
    public static HandStep<Query, Reply> Of(Queries handler, params IHandMiddleware[] middleware) =>
        Enumerable
            .Reverse(middleware)
            .Aggregate(new HandStep<Query, Reply>(call => handler.Get(call.Content, call.Token), null), (next, each) =>
                new(each.InvokeAsync, next)
            );
}
