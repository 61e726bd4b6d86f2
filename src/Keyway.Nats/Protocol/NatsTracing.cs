using System.Diagnostics;
using System.Diagnostics.CodeAnalysis;
using NATS.Client.Core;

namespace Keyway.Nats;

/// <summary>Carries the W3C trace context from a caller to a worker, in the headers of a message.</summary>
internal static class NatsTracing
{
    /// <summary>This transport's name in telemetry. It also marks a dispatcher whose calls go over NATS.</summary>
    public const string SystemName = "nats";

    private const string ParentHeader = "traceparent";
    private const string StateHeader = "tracestate";

    // W3C Trace Context asks that at least 512 characters of trace state be passed on. A longer state is left out.
    private const int LongestState = 512;

    /// <summary>Adds the context of the current activity, if there is such an activity.</summary>
    [return: NotNullIfNotNull(nameof(headers))]
    public static NatsHeaders? WithTrace(this NatsHeaders? headers)
    {
        if (Activity.Current is not { IdFormat: ActivityIdFormat.W3C } activity)
        {
            return headers;
        }

        return headers.With(ParentHeader, activity.Id).With(StateHeader, SendableState(activity));
    }

    /// <summary>Starts the worker's span and stopwatch for a message.</summary>
    /// <param name="action">The message's action.</param>
    /// <param name="headers">The message's headers, which name the span that sent it.</param>
    /// <param name="parent">The new span's parent. If it is null, the span that sent the message is the parent.</param>
    public static ServerMeasurement? StartMeasuring(ActionInfo action, NatsHeaders? headers, Activity? parent) =>
        ServerMeasurement.Start(
            action,
            SystemName,
            parent?.Id ?? headers.Find(ParentHeader),
            headers.Find(StateHeader)
        );

    /// <summary>The context of the span that sent a message, or the default if the headers name none.</summary>
    public static ActivityContext ReadContext(NatsHeaders? headers)
    {
        string? parent = headers.Find(ParentHeader);
        bool isValid = ActivityContext.TryParse(parent, headers.Find(StateHeader), isRemote: true, out var context);
        return isValid ? context : default;
    }

    /// <summary>The activity's trace state, or null if the state is not fit for a header.</summary>
    private static string? SendableState(Activity activity)
    {
        string? state = activity.TraceStateString;
        if (string.IsNullOrEmpty(state) || state.Length > LongestState)
        {
            return null;
        }

        bool isPrintableAscii = !state.AsSpan().ContainsAnyExceptInRange(' ', '~');
        return isPrintableAscii ? state : null;
    }
}
