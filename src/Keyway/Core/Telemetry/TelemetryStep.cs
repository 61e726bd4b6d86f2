using System.Diagnostics;

namespace Keyway;

/// <summary>
/// Records a span and a duration for a call, middleware included. It runs only while somebody listens.
/// </summary>
/// <param name="key">The action's key.</param>
/// <param name="system">The transport that the call is sent over, or null if the handler is in this process.</param>
[DebuggerNonUserCode]
[StackTraceHidden]
internal sealed class TelemetryStep<TSchema, TContent, TResult>(Key<TSchema, TContent, TResult> key, string? system)
    where TSchema : ISchema<TSchema>
{
    // This method is async so that the new activity does not stay current for the caller.
    [DebuggerNonUserCode]
    public async ValueTask<TResult> RunAsync(Call<TContent, TResult> call) =>
        await key.RunHolding(new CallMeasurement(key, system), call).ConfigureAwait(false);
}
