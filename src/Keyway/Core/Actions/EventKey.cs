using System.ComponentModel;
using System.Diagnostics;
using System.Runtime.ExceptionServices;

namespace Keyway.CompilerServices;

/// <summary>
/// The base of an event's key. Its handler is the array of subscribers. Generated code calls them for as long as each
/// finishes at once, which the JIT compiles as well as a loop written by hand, and leaves the rest to this class.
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

    internal sealed override object ResolveHandler(IServiceProvider services) =>
        (IEnumerable<TPath>)Container.Get(services, typeof(IEnumerable<TPath>)) is var all && all is TPath[] array
            ? array
            : [.. all];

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

    /// <summary>Goes on from a subscriber that failed or has not finished, and calls all later ones whatever happens.</summary>
    /// <param name="pending">What that subscriber gave.</param>
    /// <param name="subscribers">All subscribers.</param>
    /// <param name="index">The place of that subscriber.</param>
    /// <param name="content">The content.</param>
    /// <param name="cancellationToken">The caller's token.</param>
    [DebuggerNonUserCode]
    protected async ValueTask<None> FinishAsync(
        Task pending,
        TPath[] subscribers,
        int index,
        TContent content,
        CancellationToken cancellationToken
    )
    {
        // Lazy for subscribers in order; listing it starts them all.
        IEnumerable<Task> runs = subscribers
            .Skip(index + 1)
            .Select(subscriber => StartAsync(subscriber, content, cancellationToken))
            .Prepend(pending);
        List<Exception> errors = [];
        foreach (Task run in concurrent ? runs.ToList() : runs)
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

        if (
            errors.Count > 1
            && !(
                cancellationToken.IsCancellationRequested
                && errors.TrueForAll(error => error is OperationCanceledException)
            )
        )
        {
            throw new AggregateException($"{errors.Count} subscribers of {Name} failed.", errors);
        }

        if (errors.Count > 0)
        {
            ExceptionDispatchInfo.Throw(errors[0]);
        }

        return default;
    }

    [DebuggerNonUserCode]
    private async Task StartAsync(TPath subscriber, TContent content, CancellationToken cancellationToken) =>
        await InvokeSubscriber(subscriber, content, cancellationToken).ConfigureAwait(false);
}
