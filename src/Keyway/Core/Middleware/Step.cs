using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace Keyway;

/// <summary>
/// One step on a call's way from the dispatcher to the handler: a middleware, for example, or the handler itself.
/// The step's function is bound to the action's types in advance. So running a step is one delegate call, with no
/// generic virtual lookup and no allocation.
/// </summary>
/// <param name="action">The action that is called.</param>
/// <param name="run">What the step does.</param>
/// <param name="next">The step after this one. It is null for the handler, which never asks for a next step.</param>
[DebuggerNonUserCode]
[StackTraceHidden]
internal sealed class Step<TContent, TResult>(
    ActionInfo action,
    Func<Call<TContent, TResult>, ValueTask<TResult>> run,
    Step<TContent, TResult>? next
)
{
    public ActionInfo Action => action;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ValueTask<TResult> RunAsync(
        TContent content,
        IServiceProvider services,
        CancellationToken cancellationToken
    ) => run(new Call<TContent, TResult>(next!, content, services, cancellationToken));

    /// <summary>Makes a new step that runs before this one.</summary>
    public Step<TContent, TResult> Prepend(Func<Call<TContent, TResult>, ValueTask<TResult>> earlier) =>
        new(action, earlier, next: this);
}
