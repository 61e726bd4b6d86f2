using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace Keyway;

/// <summary>
/// Turns a handler's <see cref="ValueTask{TResult}"/> into the kind of task that its caller wants.
/// No method here allocates a task if the handler has already finished.
/// </summary>
[DebuggerNonUserCode]
[StackTraceHidden]
internal static class PendingResults
{
    /// <summary>
    /// Gives the same result, but faster than returning it as it is. The JIT copies a returned
    /// <see cref="ValueTask{TResult}"/> with one wide load over several narrow stores, which stalls the processor for
    /// longer than a whole dispatch takes. Building a new one from the finished result avoids that copy.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ValueTask<TResult> Rebuild<TResult>(ValueTask<TResult> result) =>
        result.IsCompletedSuccessfully ? new(result.Result) : result;

    /// <summary>Gives a task with no result, for an action that returns nothing.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ValueTask DropNone(ValueTask<None> result)
    {
        if (!result.IsCompletedSuccessfully)
        {
            return new ValueTask(result.AsTask());
        }

        // Reading the result returns a pooled task to its pool.
        _ = result.Result;
        return default;
    }

    /// <summary>
    /// The reverse of <see cref="DropNone"/>: gives <see cref="None"/> as the result of a task that has none.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ValueTask<None> AddNone(ValueTask task)
    {
        if (!task.IsCompletedSuccessfully)
        {
            return AddNoneAsync(task);
        }

        // Reading the result returns a pooled task to its pool.
        task.GetAwaiter().GetResult();
        return default;
    }

    /// <inheritdoc cref="AddNone(ValueTask)"/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ValueTask<None> AddNone(Task task) =>
        task.IsCompletedSuccessfully ? default : AddNoneAsync(new ValueTask(task));

    /// <summary>Gives the result as an object, or null if the action returns nothing.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ValueTask<object?> Box<TResult>(ValueTask<TResult> result) =>
        result.IsCompletedSuccessfully ? new ValueTask<object?>(AsObject(result.Result)) : BoxAsync(result);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static object? AsObject<TResult>(TResult result) => typeof(TResult) == typeof(None) ? null : result;

    private static async ValueTask<object?> BoxAsync<TResult>(ValueTask<TResult> result) =>
        AsObject(await result.ConfigureAwait(false));

    private static async ValueTask<None> AddNoneAsync(ValueTask task)
    {
        await task.ConfigureAwait(false);
        return default;
    }
}
