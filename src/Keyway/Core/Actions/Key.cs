using System.ComponentModel;
using System.Diagnostics;
using System.Runtime.CompilerServices;
using Keyway.CompilerServices;
using Microsoft.Extensions.Logging;

namespace Keyway;

/// <summary>The key of any action of a schema.</summary>
/// <typeparam name="TSchema">The schema.</typeparam>
public abstract class Key<TSchema> : ActionInfo
    where TSchema : ISchema<TSchema>
{
    private protected Key(ActionDefinition definition, string separator)
        : base(definition, separator) { }

    internal abstract ActionCodec<TSchema> CreateCodec(JsonContract contract);

    internal abstract ServedAction Serve(Dispatcher<TSchema> dispatcher, JsonContract contract, ILogger logger);

    private protected sealed override Type SchemaType => typeof(TSchema);

    private protected sealed override ActionInfo Sibling(int index) => SchemaInfo<TSchema>.Instance.Actions[index];
}

/// <summary>The typed value that stands for an action. Keys are generated as members of the schema class.</summary>
/// <typeparam name="TSchema">The schema.</typeparam>
/// <typeparam name="TContent">The action's content, or <see cref="None"/>.</typeparam>
/// <typeparam name="TResult">The action's result, or <see cref="None"/>.</typeparam>
[DebuggerNonUserCode]
[StackTraceHidden]
public abstract class Key<TSchema, TContent, TResult> : Key<TSchema>
    where TSchema : ISchema<TSchema>
{
    /// <summary>Called by generated code.</summary>
    /// <param name="definition">What the schema declares about the action.</param>
    /// <param name="separator">The schema's separator.</param>
    [EditorBrowsable(EditorBrowsableState.Never)]
    protected Key(ActionDefinition definition, string separator)
        : base(definition, separator) { }

    /// <inheritdoc/>
    public sealed override Type? ContentType => typeof(TContent) == typeof(None) ? null : typeof(TContent);

    /// <inheritdoc/>
    public sealed override Type? ResultType => typeof(TResult) == typeof(None) ? null : typeof(TResult);

    /// <summary>Makes the message of this action, for code that is generic over keys.</summary>
    /// <param name="content">The content.</param>
    public abstract Message<TSchema, TContent, TResult> CreateMessage(TContent content);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal ValueTask<TResult> Invoke(object handler, TContent content, CancellationToken cancellationToken) =>
        InvokeHandler(handler, content, cancellationToken);

    internal virtual Func<Call<TContent, TResult>, ValueTask<TResult>> Bind(IActionMiddleware middleware) =>
        middleware.InvokeAsync;

    internal virtual ValueTask<TResult> PassThrough(IActionMiddleware middleware, Call<TContent, TResult> call) =>
        middleware.InvokeAsync(call);

    internal virtual ValueTask<TResult> RunWithin(CallSpan span, Call<TContent, TResult> call) =>
        span.AroundAsync(call);

    internal virtual ResultCodec<TResult> CreateResultCodec(JsonContract contract) =>
        new(this, contract, MayReturnNull);

    internal override ServedAction Serve(Dispatcher<TSchema> dispatcher, JsonContract contract, ILogger logger) =>
        new ServedAction<TSchema, TContent, TResult>(this, dispatcher, contract, logger);

    internal override ActionCodec<TSchema> CreateCodec(JsonContract contract) =>
        new ActionCodec<TSchema, TContent, TResult>(this, contract);

    /// <summary>Calls the action's method. Implemented by generated code.</summary>
    /// <param name="handler">An instance of the action's path type.</param>
    /// <param name="content">The content.</param>
    /// <param name="cancellationToken">The caller's token.</param>
    [EditorBrowsable(EditorBrowsableState.Never)]
    protected abstract ValueTask<TResult> InvokeHandler(
        object handler,
        TContent content,
        CancellationToken cancellationToken
    );
}
