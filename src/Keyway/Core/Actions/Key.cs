using System.ComponentModel;
using System.Diagnostics;
using System.Runtime.CompilerServices;
using Keyway.CompilerServices;

namespace Keyway;

/// <summary>The key of any action of a schema.</summary>
/// <typeparam name="TSchema">The schema.</typeparam>
public abstract class Key<TSchema> : ActionInfo
    where TSchema : ISchema<TSchema>
{
    private protected Key(ActionDefinition definition, string separator)
        : base(definition, separator) { }

    /// <summary>Hands this key to a visitor, together with the types of its content and result.</summary>
    internal abstract TProduct Accept<TProduct>(IKeyVisitor<TSchema, TProduct> visitor);

    internal sealed override Type SchemaType => typeof(TSchema);

    private protected sealed override ActionInfo ActionAt(int index) => SchemaInfo<TSchema>.Instance.Actions[index];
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

    /// <summary>Lets the rest of the library call <see cref="InvokeHandler"/>, which is protected.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal ValueTask<TResult> Invoke(object handler, TContent content, CancellationToken cancellationToken) =>
        InvokeHandler(handler, content, cancellationToken);

    internal override TProduct Accept<TProduct>(IKeyVisitor<TSchema, TProduct> visitor) => visitor.Visit(this);

    /// <summary>Makes the last step of an event. Only an event's key knows the type of its subscribers.</summary>
    internal virtual BoundHandler<TContent, TResult> BindSubscribers(
        ApplicationContainer container,
        object?[]? directHandlers,
        Action<object>? inspect
    ) => throw new UnreachableException();

    // The next three methods are virtual because a stream's key does them differently, and only that key knows the
    // type of the stream's items.

    /// <summary>Gives the function that passes this action's calls through a middleware.</summary>
    internal virtual Func<Call<TContent, TResult>, ValueTask<TResult>> BindMiddleware(IActionMiddleware middleware) =>
        middleware.InvokeAsync;

    /// <summary>Passes one call through a middleware.</summary>
    internal virtual ValueTask<TResult> RunMiddleware(IActionMiddleware middleware, Call<TContent, TResult> call) =>
        middleware.InvokeAsync(call);

    /// <summary>Runs the rest of a call, and releases the resource, such as a scope, when the call is over.</summary>
    internal virtual ValueTask<TResult> RunHolding(CallResource resource, Call<TContent, TResult> call) =>
        resource.HoldDuringAsync(call);

    /// <summary>Calls the action's method. Implemented by generated code.</summary>
    /// <param name="handler">An instance of the action's path type, or for an event the array of subscribers.</param>
    /// <param name="content">The content.</param>
    /// <param name="cancellationToken">The caller's token.</param>
    [EditorBrowsable(EditorBrowsableState.Never)]
    protected abstract ValueTask<TResult> InvokeHandler(
        object handler,
        TContent content,
        CancellationToken cancellationToken
    );
}
