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

    internal sealed override ResultCodec<IAsyncEnumerable<TItem>> CreateResultCodec(JsonContract contract) =>
        new StreamCodec<TItem>(this, contract);

    internal sealed override Func<Call<TContent, IAsyncEnumerable<TItem>>, ValueTask<IAsyncEnumerable<TItem>>> Bind(
        IActionMiddleware middleware
    ) => call => PassThrough(middleware, call);

    internal sealed override ValueTask<IAsyncEnumerable<TItem>> PassThrough(
        IActionMiddleware middleware,
        Call<TContent, IAsyncEnumerable<TItem>> call
    ) => middleware.InvokeAsync(call.Through(middleware.InvokeStreamAsync));

    internal sealed override ValueTask<IAsyncEnumerable<TItem>> RunWithin(
        CallSpan span,
        Call<TContent, IAsyncEnumerable<TItem>> call
    ) => span.AroundAsync(call, static (span, items) => span.AroundItems(items));
}
