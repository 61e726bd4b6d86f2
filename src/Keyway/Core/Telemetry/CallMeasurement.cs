using System.Diagnostics;
using System.Diagnostics.Metrics;

namespace Keyway;

/// <summary>The span and the stopwatch of one call. Both start when this object is made.</summary>
internal sealed class CallMeasurement : CallResource
{
    private readonly long _start = Stopwatch.GetTimestamp();
    private readonly Histogram<double> _duration;
    private readonly Activity? _activity;
    private readonly bool _isSent;
    private TagList _tags;

    /// <param name="action">The action that is called.</param>
    /// <param name="system">
    /// The transport that the call is sent over, or null if the handler is in this process.
    /// </param>
    public CallMeasurement(ActionInfo action, string? system)
    {
        _isSent = system is not null;
        _duration = Telemetry.DurationOf(system);
        _tags = Telemetry.TagsOf(action, system);
        ActivityKind kind = system is null ? ActivityKind.Internal : ActivityKind.Client;
        _activity = Telemetry.Source.StartActivity(action.Name, kind, parentContext: default, _tags);
    }

    // The consumer of a stream asks for each item while its own activity is current. So the call's span has to be made
    // current again before the handler goes on.
    public override void Enter() => Activity.Current = _activity ?? Activity.Current;

    public override ValueTask EndAsync(Exception? error)
    {
        if (error is not null)
        {
            // A handler may let the exception of a call that it made pass. That code is not its own call's code.
            string? statusCode = _isSent ? ReceivedError.Of(error)?.StatusCode : null;
            Telemetry.MarkFailed(_activity, ref _tags, Telemetry.ErrorTypeOf(error), statusCode);
        }

        _duration.Record(Stopwatch.GetElapsedTime(_start).TotalSeconds, _tags);
        _activity?.Stop();
        return default;
    }
}
