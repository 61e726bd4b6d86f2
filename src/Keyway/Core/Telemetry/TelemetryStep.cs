using System.Diagnostics;
using System.Diagnostics.Metrics;

namespace Keyway;

/// <summary>Records a span and a duration for a call, middleware included. It runs only while somebody listens.</summary>
[DebuggerNonUserCode]
[StackTraceHidden]
internal sealed class TelemetryStep<TSchema, TContent, TResult>(Key<TSchema, TContent, TResult> key, string? system)
    where TSchema : ISchema<TSchema>
{
    // Async, so that the new activity does not stay current for the caller.
    [DebuggerNonUserCode]
    public async ValueTask<TResult> RunAsync(Call<TContent, TResult> call) =>
        await key.RunWithin(new Observation(key.Name, typeof(TSchema).Name, system), call).ConfigureAwait(false);
}

internal sealed class Observation : CallSpan
{
    private readonly long _start = Stopwatch.GetTimestamp();
    private readonly Histogram<double> _duration;
    private readonly Activity? _activity;
    private TagList _tags;

    public Observation(string action, string schema, string? system)
    {
        _duration = Telemetry.DurationOf(system);
        _tags = new TagList { { "rpc.method", action }, { "keyway.schema", schema } };
        if (system is not null)
        {
            _tags.Add("rpc.system.name", system);
        }

        _activity = Telemetry.Source.StartActivity(
            action,
            system is null ? ActivityKind.Internal : ActivityKind.Client,
            parentContext: default,
            _tags
        );
    }

    // Each item of a stream is pulled from the consumer's context, where another activity is current.
    public override void Enter() => Activity.Current = _activity ?? Activity.Current;

    public override ValueTask EndAsync(Exception? error)
    {
        if (error is not null)
        {
            _tags.Add("error.type", Telemetry.ErrorType(error));
            _activity?.SetTag("error.type", Telemetry.ErrorType(error)).SetStatus(ActivityStatusCode.Error);
        }

        _duration.Record(Stopwatch.GetElapsedTime(_start).TotalSeconds, _tags);
        _activity?.Stop();
        return default;
    }
}
