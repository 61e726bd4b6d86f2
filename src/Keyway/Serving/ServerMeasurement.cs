using System.Diagnostics;

namespace Keyway;

/// <summary>
/// The span and the duration of one call that came over a transport. Disposing it ends the span and records the
/// duration. HTTP routes do not use this class, because ASP.NET Core measures each request.
/// </summary>
internal sealed class ServerMeasurement : IDisposable
{
    private readonly long _start = Stopwatch.GetTimestamp();
    private TagList _tags;

    private ServerMeasurement(Activity? span, TagList tags)
    {
        Span = span;
        _tags = tags;
    }

    /// <summary>The call's span, or null if only the duration is wanted.</summary>
    public Activity? Span { get; }

    /// <summary>Starts to measure a call. Gives null if nobody listens and the caller sent no trace context.</summary>
    /// <inheritdoc cref="ServerSpans.Start(ActionInfo, string, string?, string?)" path="/param"/>
    public static ServerMeasurement? Start(ActionInfo action, string system, string? traceParent, string? traceState)
    {
        Activity? span = ServerSpans.Start(action, system, traceParent, traceState);
        bool isWanted = span is not null || Telemetry.ServerDuration.Enabled;
        return isWanted ? new ServerMeasurement(span, Telemetry.TagsOf(action, system)) : null;
    }

    /// <summary>
    /// Starts to measure a call whose name is no action. A caller can make up any number of such names, so the name is
    /// only an attribute of the span, and the metric does not have it.
    /// </summary>
    public static ServerMeasurement? StartUnknown(string name, string system, string? traceParent, string? traceState)
    {
        TagList tags = Telemetry.TagsOfUnknownAction(system);
        Activity? span = ServerSpans.Start(spanName: system, tags, traceParent, traceState);
        span?.SetTag("rpc.method_original", ErrorText.Tame(name));
        bool isWanted = span is not null || Telemetry.ServerDuration.Enabled;
        return isWanted ? new ServerMeasurement(span, tags) : null;
    }

    /// <summary>Notes the error that the call ends with. Call this once at most.</summary>
    /// <param name="error">The error.</param>
    /// <param name="statusCode">The transport's own code in the response, or null if no response has a code.</param>
    public void MarkFailed(WireError error, string? statusCode = null) =>
        Telemetry.MarkFailed(Span, ref _tags, ServerSpans.ErrorTypeOf(error), statusCode);

    public void Dispose()
    {
        Telemetry.ServerDuration.Record(Stopwatch.GetElapsedTime(_start).TotalSeconds, _tags);
        Span?.Stop();
    }
}
