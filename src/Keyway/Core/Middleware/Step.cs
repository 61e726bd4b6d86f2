using System.Diagnostics;
using System.Diagnostics.Metrics;
using System.Runtime.CompilerServices;

namespace Keyway;

/// <summary>
/// One link in the chain from a dispatcher to a handler. Its function is bound to the action's types in advance, so a
/// call through middleware is one delegate call, with no generic virtual lookup and no allocation.
/// </summary>
[DebuggerNonUserCode]
[StackTraceHidden]
internal sealed class Step<TContent, TResult>(
    ActionInfo action,
    Func<Call<TContent, TResult>, ValueTask<TResult>> run,
    Step<TContent, TResult>? next
)
{
    public ActionInfo Action => action;

    // The handler is the last step, and never asks for a next one.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ValueTask<TResult> RunAsync(
        TContent content,
        IServiceProvider services,
        CancellationToken cancellationToken
    ) => run(new Call<TContent, TResult>(next!, content, services, cancellationToken));
}

/// <summary>The two ways into an action's chain: as it is, and with telemetry in front.</summary>
internal sealed class Route<TContent, TResult>(
    Step<TContent, TResult> plain,
    Step<TContent, TResult> observed,
    Instrument duration,
    bool needsScope
)
{
    /// <summary>Whether a transport must supply a scope. It does for any middleware, which may ask the call for services.</summary>
    public bool NeedsScope => needsScope;

    public Step<TContent, TResult> First => Telemetry.Source.HasListeners() || duration.Enabled ? observed : plain;
}
