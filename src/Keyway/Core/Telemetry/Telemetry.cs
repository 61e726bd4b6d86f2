using System.Diagnostics;
using System.Diagnostics.Metrics;
using System.Runtime.CompilerServices;

namespace Keyway;

/// <summary>The activity source and the instruments, named by OpenTelemetry's conventions for RPC.</summary>
internal static class Telemetry
{
    public const string Name = "Keyway";

    public static readonly ActivitySource Source = new(Name);

    private static readonly Meter Meter = new(Name);

    private static readonly Histogram<double> LocalDuration = Duration(
        "keyway.call.duration",
        "The duration of calls handled in this process."
    );

    private static readonly Histogram<double> ClientDuration = Duration(
        "rpc.client.call.duration",
        "The duration of calls sent over a transport."
    );

    /// <summary>Whether calls in this process are observed. Read on every call, so that a listener may come and go at any time.</summary>
    public static bool IsOn
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Source.HasListeners() || LocalDuration.Enabled;
    }

    public static Histogram<double> DurationOf(string? system) => system is null ? LocalDuration : ClientDuration;

    /// <summary>
    /// Starts the span of a call that came over a transport. With no listener it is still made if the caller sent a trace
    /// context, so that the handler's own spans and logs join the caller's trace.
    /// </summary>
    public static Activity? StartServer(ActionInfo action, string system, string? traceParent, string? traceState)
    {
        if (traceParent is null && !Source.HasListeners())
        {
            return null;
        }

        bool hasParent = ActivityContext.TryParse(traceParent, traceState, isRemote: true, out ActivityContext parent);
        return Source.StartActivity(
            action.Name,
            ActivityKind.Server,
            parent,
            [new("rpc.method", action.Name), new("keyway.schema", action.SchemaName), new("rpc.system.name", system)]
        )
            ?? (
                hasParent
                    ? new Activity(action.Name) { TraceStateString = traceState }
                        .SetParentId(traceParent!)
                        .Start()
                    : null
            );
    }

    /// <summary>Marks the span of a call that came over a transport with the error that its caller gets.</summary>
    public static void Fail(Activity? server, WireError error) =>
        server
            ?.SetTag("error.type", error.Code ?? (error.Cause is { } cause ? ErrorType(cause) : error.KindName))
            .SetStatus(ActivityStatusCode.Error);

    /// <summary>Names a fault with few possible values. Messages are left out, because they may quote content.</summary>
    public static string ErrorType(Exception error) => (error as FailureException)?.Code ?? error.GetType().FullName!;

    private static Histogram<double> Duration(string name, string description) =>
        Meter.CreateHistogram<double>(
            name,
            "s",
            description,
            advice: new()
            {
                HistogramBucketBoundaries =
                [
                    0.0001,
                    0.0005,
                    0.001,
                    0.005,
                    0.01,
                    0.025,
                    0.05,
                    0.075,
                    0.1,
                    0.25,
                    0.5,
                    0.75,
                    1,
                    2.5,
                    5,
                    7.5,
                    10,
                ],
            }
        );
}
