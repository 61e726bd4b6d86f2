using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace Keyway;

/// <summary>Reshapes a pending result. None of these allocates a task when the handler has already finished.</summary>
[DebuggerNonUserCode]
[StackTraceHidden]
internal static class Results
{
    /// <summary>
    /// Rebuilds a finished result field by field. The JIT copies a returned <see cref="ValueTask{TResult}"/> with one wide
    /// load over several narrow stores, which stalls the processor for longer than a whole dispatch takes.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ValueTask<TResult> Rebuild<TResult>(ValueTask<TResult> result) =>
        result.IsCompletedSuccessfully ? new(result.Result) : result;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ValueTask Drop(ValueTask<None> result)
    {
        if (!result.IsCompletedSuccessfully)
        {
            return new ValueTask(result.AsTask());
        }

        // Reading the result returns a pooled task to its pool.
        _ = result.Result;
        return default;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ValueTask<object?> Box<TResult>(ValueTask<TResult> result) =>
        result.IsCompletedSuccessfully ? new ValueTask<object?>(Box(result.Result)) : BoxAsync(result);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static object? Box<TResult>(TResult result) => typeof(TResult) == typeof(None) ? null : result;

    private static async ValueTask<object?> BoxAsync<TResult>(ValueTask<TResult> result) =>
        Box(await result.ConfigureAwait(false));
}
