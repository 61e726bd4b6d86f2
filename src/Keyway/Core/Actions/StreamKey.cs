using System.ComponentModel;
using System.Diagnostics;

namespace Keyway.CompilerServices;

/// <summary>The base of the key of an action whose result is a stream. It knows the type of the items.</summary>
/// <typeparam name="TSchema">The schema.</typeparam>
/// <typeparam name="TContent">The action's content, or <see cref="None"/>.</typeparam>
/// <typeparam name="TItem">The stream's item.</typeparam>
/// <param name="definition">What the schema declares about the action.</param>
/// <param name="separator">The schema's separator.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
[DebuggerNonUserCode]
[StackTraceHidden]
public abstract class StreamKey<TSchema, TContent, TItem>(ActionDefinition definition, string separator)
    : Key<TSchema, TContent, IAsyncEnumerable<TItem>>(definition, separator)
    where TSchema : ISchema<TSchema>
{
    /// <inheritdoc/>
    public sealed override Type? ItemType => typeof(TItem);

    internal sealed override TProduct Accept<TProduct>(IKeyVisitor<TSchema, TProduct> visitor) =>
        visitor.VisitStream(this);

    internal sealed override Func<
        Call<TContent, IAsyncEnumerable<TItem>>,
        ValueTask<IAsyncEnumerable<TItem>>
    > BindMiddleware(IActionMiddleware middleware)
    {
        return call => RunMiddleware(middleware, call);
    }

    // A stream passes both methods of a middleware: first InvokeAsync, and inside that InvokeStreamAsync.
    internal sealed override ValueTask<IAsyncEnumerable<TItem>> RunMiddleware(
        IActionMiddleware middleware,
        Call<TContent, IAsyncEnumerable<TItem>> call
    )
    {
        return middleware.InvokeAsync(call.WithNextStep(middleware.InvokeStreamAsync));
    }

    // A stream's call is not over when the handler returns, so the stream takes the resource with it.
    internal sealed override ValueTask<IAsyncEnumerable<TItem>> RunHolding(
        CallResource resource,
        Call<TContent, IAsyncEnumerable<TItem>> call
    )
    {
        return resource.HoldDuringAsync(call, static (held, items) => new ResourceHoldingStream<TItem>(held, items));
    }
}
