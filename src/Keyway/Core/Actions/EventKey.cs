using System.ComponentModel;
using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace Keyway.CompilerServices;

/// <summary>
/// The base of an event's key. An event's handler is the array of its subscribers.
/// Generated code loops over that array for as long as each subscriber finishes at once, because the JIT compiles such
/// a loop as well as one written by hand. At the first subscriber that fails or has to be awaited, the generated code
/// calls <see cref="FinishAsync"/>.
/// </summary>
/// <typeparam name="TSchema">The schema.</typeparam>
/// <typeparam name="TContent">The event's content, or <see cref="None"/>.</typeparam>
/// <typeparam name="TPath">The interface that subscribers implement.</typeparam>
/// <param name="definition">What the schema declares about the action.</param>
/// <param name="separator">The schema's separator.</param>
/// <param name="concurrent">Whether subscribers run at the same time.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
[DebuggerNonUserCode]
[StackTraceHidden]
public abstract class EventKey<TSchema, TContent, TPath>(ActionDefinition definition, string separator, bool concurrent)
    : Key<TSchema, TContent, None>(definition, separator)
    where TSchema : ISchema<TSchema>
    where TPath : class
{
    /// <inheritdoc/>
    public sealed override bool IsEvent => true;

    internal sealed override BoundHandler<TContent, None> BindSubscribers(
        ApplicationContainer container,
        object?[]? directHandlers,
        Action<object>? inspect
    )
    {
        var step = new SubscribersStep<TSchema, TContent, TPath>(this, container, directHandlers, inspect);
        return new(step.RunAsync, step.NeedsScope);
    }

    /// <summary>Calls the subscribers, and counts the errors of those that could not be built as their failures.</summary>
    internal ValueTask<None> InvokeDespiteAsync(
        List<Exception> errorsOfBuilding,
        TPath[] subscribers,
        TContent content,
        CancellationToken cancellationToken
    )
    {
        IEnumerable<Task> runs = subscribers.Select(subscriber => StartAsync(subscriber, content, cancellationToken));
        return AwaitAllAsync(errorsOfBuilding.Select(Task.FromException).Concat(runs), cancellationToken);
    }

    internal sealed override object AsHandler(object instance) => new[] { (TPath)instance };

    /// <summary>Calls one subscriber.</summary>
    /// <param name="subscriber">The subscriber.</param>
    /// <param name="content">The content.</param>
    /// <param name="cancellationToken">The caller's token.</param>
    protected abstract ValueTask<None> InvokeSubscriber(
        TPath subscriber,
        TContent content,
        CancellationToken cancellationToken
    );

    /// <summary>
    /// Waits for a subscriber that failed or has not finished, and calls all later subscribers in any case.
    /// </summary>
    /// <param name="pending">The task of that subscriber.</param>
    /// <param name="subscribers">All subscribers.</param>
    /// <param name="index">The place of that subscriber in the array.</param>
    /// <param name="content">The content.</param>
    /// <param name="cancellationToken">The caller's token.</param>
    [MethodImpl(MethodImplOptions.NoInlining)]
    protected ValueTask<None> FinishAsync(
        Task pending,
        TPath[] subscribers,
        int index,
        TContent content,
        CancellationToken cancellationToken
    )
    {
        IEnumerable<Task> runs = subscribers
            .Skip(index + 1)
            .Select(subscriber => StartAsync(subscriber, content, cancellationToken))
            .Prepend(pending);
        return AwaitAllAsync(runs, cancellationToken);
    }

    // The sequence is lazy: a subscriber starts only when the loop below comes to it.
    [DebuggerNonUserCode]
    private async ValueTask<None> AwaitAllAsync(IEnumerable<Task> runs, CancellationToken cancellationToken)
    {
        if (concurrent)
        {
            // Listing the sequence starts all subscribers at once.
            runs = runs.ToList();
        }

        List<Exception> errors = [];
        foreach (Task run in runs)
        {
            try
            {
                await run.ConfigureAwait(false);
            }
            catch (Exception error)
            {
                errors.Add(error);
            }
        }

        CollectedErrors.ThrowIfAny(errors, "subscribers of", Name, cancellationToken);
        return default;
    }

    // This method is async so that an exception that a subscriber throws at once also ends up in the task.
    [DebuggerNonUserCode]
    private async Task StartAsync(TPath subscriber, TContent content, CancellationToken cancellationToken) =>
        await InvokeSubscriber(subscriber, content, cancellationToken).ConfigureAwait(false);
}
