using System.Diagnostics;

namespace Keyway.JsonRpc;

/// <summary>The members of a call that the JSON-RPC specification does not have. The default value has none.</summary>
/// <param name="Trace">The activity whose context is sent as "traceparent" and "tracestate".</param>
/// <param name="Cause">The id of the peer's request whose handler makes this call.</param>
/// <param name="HeadersJson">The value of the <see cref="HeadersMember"/>.</param>
internal readonly record struct ExtraMembers(Activity? Trace, long? Cause, byte[]? HeadersJson)
{
    /// <summary>The current activity, if its context can be sent.</summary>
    public static Activity? CurrentTrace =>
        Activity.Current is { IdFormat: ActivityIdFormat.W3C, Id: not null } activity ? activity : null;

    /// <summary>The names of the members that are sent.</summary>
    public IEnumerable<string> Names()
    {
        if (Trace is not null)
        {
            yield return "traceparent";
        }

        if (Trace?.TraceStateString is { Length: > 0 })
        {
            yield return "tracestate";
        }

        if (Cause is not null)
        {
            yield return "cause";
        }

        if (HeadersJson is { Length: > 0 })
        {
            yield return "headers";
        }
    }
}
