using System.Diagnostics;

namespace Keyway;

/// <summary>
/// The telemetry spans of calls that came over a transport. HTTP routes do not use this class, because ASP.NET Core
/// makes a span for each request. <see cref="ServerMeasurement"/> adds a call's duration to its span.
/// </summary>
internal static class ServerSpans
{
    /// <summary>Starts the span of a call. Gives null if nobody listens and the caller sent no trace context.</summary>
    /// <param name="action">The action that is called.</param>
    /// <param name="system">The transport's name.</param>
    /// <param name="traceParent">The W3C <c>traceparent</c> that the caller sent, if it sent one.</param>
    /// <param name="traceState">The W3C <c>tracestate</c> that the caller sent, if it sent one.</param>
    public static Activity? Start(ActionInfo action, string system, string? traceParent, string? traceState)
    {
        if (traceParent is null && !Telemetry.Source.HasListeners())
        {
            return null;
        }

        return Start(action.Name, Telemetry.TagsOf(action, system), traceParent, traceState);
    }

    /// <summary>Starts a span with the given name and tags, in the caller's trace if the caller sent one.</summary>
    public static Activity? Start(string spanName, TagList tags, string? traceParent, string? traceState)
    {
        bool hasParent = ActivityContext.TryParse(traceParent, traceState, isRemote: true, out ActivityContext parent);
        Activity? recorded = Telemetry.Source.StartActivity(spanName, ActivityKind.Server, parent, tags);
        if (recorded is not null || !hasParent)
        {
            return recorded;
        }

        // Nobody records this span. It is made so that the handler's own spans and logs join the caller's trace.
        var unrecorded = new Activity(spanName) { TraceStateString = traceState };
        return unrecorded.SetParentId(traceParent!).Start();
    }

    /// <summary>A failure's code, an unexpected exception's type, or else the error's kind.</summary>
    public static string ErrorTypeOf(WireError error)
    {
        if (error.Code is not null)
        {
            return error.Code;
        }

        return error.Cause is null ? error.KindName : Telemetry.ErrorTypeOf(error.Cause);
    }
}
