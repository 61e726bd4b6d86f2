using System.Diagnostics;
using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;

namespace Keyway;

/// <summary>A call on its way to the handler, as middleware sees it.</summary>
/// <typeparam name="TContent">The action's content, or <see cref="None"/>.</typeparam>
/// <typeparam name="TResult">The action's result, or <see cref="None"/>.</typeparam>
[DebuggerNonUserCode]
[StackTraceHidden]
public readonly struct Call<TContent, TResult>
{
    private readonly Step<TContent, TResult> _next;

    internal Call(
        Step<TContent, TResult> next,
        TContent content,
        IServiceProvider services,
        CancellationToken cancellationToken
    )
    {
        _next = next;
        Content = content;
        Services = services;
        CancellationToken = cancellationToken;
    }

    /// <summary>The action, with its metadata and attributes.</summary>
    public ActionInfo Action => _next.Action;

    /// <summary>The content.</summary>
    public TContent Content { get; }

    /// <summary>The services of the call's scope. Without a container, it has none.</summary>
    public IServiceProvider Services { get; }

    /// <summary>The caller's token.</summary>
    public CancellationToken CancellationToken { get; }

    /// <summary>Who sent the call: the user, and the headers.</summary>
    [SuppressMessage("Performance", "CA1822", Justification = "Middleware finds all about a call on the call.")]
    public CallerInfo Caller => CallerInfo.Current;

    /// <summary>Runs the rest of the middleware and the handler. It may be called again, to retry.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ValueTask<TResult> NextAsync() => _next.RunAsync(Content, Services, CancellationToken);

    /// <summary>Runs the rest of the middleware and the handler with another content or token.</summary>
    /// <param name="content">The content to pass on.</param>
    /// <param name="cancellationToken">The token to pass on.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ValueTask<TResult> NextAsync(TContent content, CancellationToken cancellationToken) =>
        _next.RunAsync(content, Services, cancellationToken);

    /// <summary>Runs the rest of the call in another scope.</summary>
    internal ValueTask<TResult> NextAsync(IServiceProvider services) =>
        _next.RunAsync(Content, services, CancellationToken);

    /// <summary>A copy of this call whose <c>NextAsync</c> runs the given step first, and then the rest.</summary>
    internal Call<TContent, TResult> WithNextStep(Func<Call<TContent, TResult>, ValueTask<TResult>> step) =>
        new(_next.Prepend(step), Content, Services, CancellationToken);
}
