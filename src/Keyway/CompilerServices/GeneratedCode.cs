using System.ComponentModel;
using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Text.Json.Serialization;

namespace Keyway.CompilerServices;

/// <summary>The entry points of generated code. Not for use by hand.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
[DebuggerNonUserCode]
[StackTraceHidden]
public static class GeneratedCode
{
    /// <summary>Builds a schema's metadata.</summary>
    /// <typeparam name="TSchema">The schema.</typeparam>
    /// <param name="separator">The text between a path and a method.</param>
    /// <param name="count">The number of actions.</param>
    /// <param name="actions">Lists the keys in the order of their indexes.</param>
    /// <param name="jsonContext">Gives the schema's serializer context, if it names one.</param>
    public static SchemaInfo<TSchema> Describe<TSchema>(
        string separator,
        int count,
        Func<Key<TSchema>[]> actions,
        Func<JsonSerializerContext>? jsonContext
    )
        where TSchema : ISchema<TSchema> => new(separator, count, actions, jsonContext);

    /// <summary>Builds a dispatcher over a handler table.</summary>
    /// <typeparam name="TSchema">The schema.</typeparam>
    /// <typeparam name="TTable">Its handler table.</typeparam>
    /// <param name="handlers">Makes the table.</param>
    /// <param name="configure">The user's set-up.</param>
    /// <param name="slots">Lists, by slot, the instance of each path type or the array of its subscribers.</param>
    public static Dispatcher<TSchema> CreateDispatcher<TSchema, TTable>(
        Func<Dispatcher<TSchema>, TTable> handlers,
        Action<DispatcherBuilder<TSchema>>? configure,
        Func<TTable, object[]> slots
    )
        where TSchema : ISchema<TSchema>
    {
        ArgumentNullException.ThrowIfNull(handlers);
        return new Router<TSchema>(
            DispatcherBuilder<TSchema>.From(configure),
            Container.None,
            Fill,
            destination: null
        ).Root;

        object[] Fill(Dispatcher<TSchema> dispatcher)
        {
            object[] table = slots(
                handlers(dispatcher)
                    ?? throw new InvalidOperationException("The function gave null for the handler table.")
            );
            return
                Array.FindIndex(table, handler =>
                    handler is null || (handler is object[] subscribers && subscribers.Contains(null))
                )
                    is >= 0
                        and var slot
                && SchemaInfo<TSchema>.Instance.Actions.FirstOrDefault(action => action.Slot == slot) is { } orphan
                ? throw new InvalidOperationException(
                    $"The handler table holds null for {TypeNames.Of(orphan.PathType)}."
                )
                : table;
        }
    }

    /// <summary>Gives a handler that returns nothing the shape of one that returns <see cref="None"/>.</summary>
    /// <param name="task">What the handler returned.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ValueTask<None> WithNoResult(Task task) =>
        task.IsCompletedSuccessfully ? default : AwaitAsync(new ValueTask(task));

    /// <inheritdoc cref="WithNoResult(Task)"/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ValueTask<None> WithNoResult(ValueTask task)
    {
        if (!task.IsCompletedSuccessfully)
        {
            return AwaitAsync(task);
        }

        // Reading the result returns a pooled task to its pool.
        task.GetAwaiter().GetResult();
        return default;
    }

    /// <summary>Tells whether a subscriber has already finished well.</summary>
    /// <param name="task">What the subscriber returned.</param>
    /// <param name="pending">The task to wait for, if it has not.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool IsDone(Task task, out Task pending) => (pending = task).IsCompletedSuccessfully;

    /// <inheritdoc cref="IsDone(Task, out Task)"/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool IsDone(ValueTask task, out Task pending)
    {
        pending = null!;
        return task.Equals(default) || IsDone(task.AsTask(), out pending);
    }

    private static async ValueTask<None> AwaitAsync(ValueTask task)
    {
        await task.ConfigureAwait(false);
        return default;
    }
}
