using System.Diagnostics;

namespace Keyway;

/// <summary>
/// Something that is held for as long as a call lasts, such as a scope or a telemetry span. An ordinary call lasts
/// until its result is there. A stream's call lasts until its consumer disposes the stream.
/// </summary>
[DebuggerNonUserCode]
[StackTraceHidden]
internal abstract class CallResource
{
    /// <summary>The services for the rest of the call, or null to keep those that the call has.</summary>
    public virtual IServiceProvider? Services => null;

    /// <summary>Runs before the handler starts, and again before each item of a stream is asked for.</summary>
    public virtual void Enter() { }

    /// <summary>Releases the resource. The error is what the call failed with, if it failed.</summary>
    public abstract ValueTask EndAsync(Exception? error);

    /// <summary>Runs the rest of the call, and then ends the resource.</summary>
    /// <param name="call">The call.</param>
    /// <param name="attachToStream">
    /// Given if the result is a stream. It wraps the stream, so that disposing the stream ends the resource.
    /// </param>
    [DebuggerNonUserCode]
    public async ValueTask<TResult> HoldDuringAsync<TContent, TResult>(
        Call<TContent, TResult> call,
        Func<CallResource, TResult, TResult>? attachToStream = null
    )
    {
        TResult result;
        try
        {
            Enter();
            result = await call.NextAsync(Services ?? call.Services).ConfigureAwait(false);
        }
        catch (Exception error)
        {
            await EndAsync(error).ConfigureAwait(false);
            throw;
        }

        if (attachToStream is not null)
        {
            return attachToStream(this, result);
        }

        await EndAsync(error: null).ConfigureAwait(false);
        return result;
    }
}
