using System.Diagnostics.Metrics;

namespace Keyway;

/// <summary>
/// The steps that an action's calls go through: telemetry, a scope, the middleware, and last the handler.
/// </summary>
/// <param name="withoutTelemetry">The first step while nobody listens to telemetry.</param>
/// <param name="withTelemetry">
/// The first step while somebody listens. It measures the call, and goes on to <paramref name="withoutTelemetry"/>.
/// </param>
/// <param name="duration">The metric that records these calls.</param>
/// <param name="mayUseServices">The value of <see cref="MayUseServices"/>.</param>
/// <param name="target">Where the calls go.</param>
internal sealed class Chain<TContent, TResult>(
    Step<TContent, TResult> withoutTelemetry,
    Step<TContent, TResult> withTelemetry,
    Instrument duration,
    bool mayUseServices,
    CallTarget target
)
{
    public CallTarget Target => target;

    /// <summary>Whether any step may ask the call for a scoped service. Every middleware may do so.</summary>
    public bool MayUseServices => mayUseServices;

    /// <summary>
    /// Where a call starts. It is asked for each call, so that a listener may come and go at any time.
    /// </summary>
    public Step<TContent, TResult> First =>
        Telemetry.Source.HasListeners() || duration.Enabled ? withTelemetry : withoutTelemetry;
}
