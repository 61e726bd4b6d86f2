using System.ComponentModel;
using System.Diagnostics;
using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using System.Text.Json.Serialization;
using Microsoft.Extensions.DependencyInjection;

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
    /// <param name="slots">
    /// Turns the table into an array with one place, called a slot, for each path type. A slot holds the instance of
    /// the path type, or for events the array of subscribers.
    /// </param>
    public static Dispatcher<TSchema> CreateDispatcher<TSchema, TTable>(
        Func<Dispatcher<TSchema>, TTable> handlers,
        Action<DispatcherBuilder<TSchema>>? configure,
        Func<TTable, object[]> slots
    )
        where TSchema : ISchema<TSchema>
    {
        ArgumentNullException.ThrowIfNull(handlers);
        var router = new Router<TSchema>(
            DispatcherBuilder<TSchema>.From(configure),
            ApplicationContainer.None,
            destination: null
        );

        // The router is made before the table, because the user's function gets the dispatcher (router.Root), so that
        // handlers can keep it and send calls of their own.
        TTable table = handlers(router.Root)
            ?? throw new InvalidOperationException("The function gave null for the handler table.");

        object[] handlersBySlot = slots(table);
        ThrowIfAnyIsNull<TSchema>(handlersBySlot);
        router.Handlers.Table = handlersBySlot;
        return router.Root;
    }

    /// <summary>Registers a subscriber class. If the user registers it by hand too, it still runs once.</summary>
    /// <param name="services">The application's services.</param>
    /// <param name="subscriberClass">The class.</param>
    /// <param name="eventsInterfaces">The events interfaces that it implements.</param>
    /// <param name="lifetime">Its lifetime, unless it has a registration of its own.</param>
    public static void AddSubscriber(
        IServiceCollection services,
        [DynamicallyAccessedMembers(DynamicallyAccessedMemberTypes.PublicConstructors)] Type subscriberClass,
        Type[] eventsInterfaces,
        ServiceLifetime lifetime
    ) => ListedSubscriber.AddTo(services, subscriberClass, eventsInterfaces, lifetime);

    /// <summary>Gives the content that a call with no content stands for.</summary>
    /// <typeparam name="TSchema">The schema.</typeparam>
    /// <typeparam name="TContent">The action's content.</typeparam>
    /// <typeparam name="TResult">The action's result.</typeparam>
    /// <param name="key">The key of an action whose parameters all have defaults.</param>
    public static TContent DefaultContentOf<TSchema, TContent, TResult>(Key<TSchema, TContent, TResult> key)
        where TSchema : ISchema<TSchema>
    {
        if (!key.HasDefaultContent)
        {
            string expected = TypeNames.Of(typeof(TContent));
            throw new ArgumentException($"{key} takes {expected}, but the call passes no content.", nameof(key));
        }

        return (TContent)key.DefaultContent!;
    }

    /// <summary>
    /// Turns the task of a handler that returns nothing into a task whose result is <see cref="None"/>.
    /// </summary>
    /// <param name="task">What the handler returned.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ValueTask<None> WithNoResult(Task task) => PendingResults.AddNone(task);

    /// <inheritdoc cref="WithNoResult(Task)"/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ValueTask<None> WithNoResult(ValueTask task) => PendingResults.AddNone(task);

    /// <summary>Tells whether a subscriber to an event has already finished without an exception.</summary>
    /// <param name="task">What the subscriber returned.</param>
    /// <param name="pending">The task to wait for. Use it only if this method gives false.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool IsDone(Task task, out Task pending)
    {
        pending = task;
        return task.IsCompletedSuccessfully;
    }

    /// <inheritdoc cref="IsDone(Task, out Task)"/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool IsDone(ValueTask task, out Task pending)
    {
        // A subscriber that finishes at once usually returns default(ValueTask), so that case is tested first.
        if (task.Equals(default))
        {
            pending = null!;
            return true;
        }

        return IsDone(task.AsTask(), out pending);
    }

    private static void ThrowIfAnyIsNull<TSchema>(object?[] handlersBySlot)
        where TSchema : ISchema<TSchema>
    {
        if (!Array.Exists(handlersBySlot, IsOrHoldsNull))
        {
            return;
        }

        // A path type that has no action is never called, so its null does no harm.
        ActionInfo? action = SchemaInfo<TSchema>.Instance.Actions.FirstOrDefault(action =>
            !action.IsStatic && IsOrHoldsNull(handlersBySlot[action.Slot])
        );
        if (action is not null)
        {
            throw new InvalidOperationException($"The handler table holds null for {TypeNames.Of(action.PathType)}.");
        }
    }

    private static bool IsOrHoldsNull(object? handler) =>
        handler is null || (handler is object[] subscribers && subscribers.Contains(null));
}
