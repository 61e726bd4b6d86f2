using System.Diagnostics;
using System.Diagnostics.Metrics;
using System.Runtime.CompilerServices;

namespace Keyway;

/// <summary>
/// Keyway's activity source and metrics. Their names and tags follow OpenTelemetry's conventions for RPC.
/// </summary>
internal static class Telemetry
{
    /// <summary>The name of the activity source, of the meter and of the log category.</summary>
    public const string Name = "Keyway";

    public const string ErrorTypeTag = "error.type";

    private const string StatusCodeTag = "rpc.response.status_code";

    public static readonly ActivitySource Source = new(Name);

    private static readonly Meter Meter = new(Name);

    private static readonly Histogram<double> LocalDuration = CreateDuration(
        "keyway.call.duration",
        "The duration of calls handled in this process."
    );

    private static readonly Histogram<double> ClientDuration = CreateDuration(
        "rpc.client.call.duration",
        "The duration of calls sent over a transport."
    );

    /// <summary>The metric of calls that came over a transport other than HTTP routes.</summary>
    public static Histogram<double> ServerDuration { get; } =
        CreateDuration("rpc.server.call.duration", "The duration of calls received over a transport.");

    /// <summary>
    /// Whether somebody listens to the calls that are handled in this process. Each call asks, so that a listener may
    /// come and go at any time.
    /// </summary>
    public static bool IsOn
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Source.HasListeners() || LocalDuration.Enabled;
    }

    /// <summary>
    /// The metric that records how long a call takes. "System" is OpenTelemetry's word for the transport, such as
    /// "http". It is null for a call that is handled in this process.
    /// </summary>
    public static Histogram<double> DurationOf(string? system) => system is null ? LocalDuration : ClientDuration;

    /// <summary>The tags that every span and metric of a call has.</summary>
    public static TagList TagsOf(ActionInfo action, string? system)
    {
        var tags = new TagList { { "rpc.method", action.Name }, { "keyway.schema", action.SchemaName } };
        if (system is not null)
        {
            tags.Add("rpc.system.name", system);
        }

        return tags;
    }

    /// <summary>The tags of a received call whose name is no action.</summary>
    public static TagList TagsOfUnknownAction(string system) =>
        new() { { "rpc.method", "_OTHER" }, { "rpc.system.name", system } };

    /// <summary>Puts a call's error on its span and among the tags of its metric.</summary>
    /// <param name="span">The span, if there is one.</param>
    /// <param name="tags">The metric's tags.</param>
    /// <param name="errorType">What kind of error it is.</param>
    /// <param name="statusCode">The transport's own code for the error, if it has one.</param>
    public static void MarkFailed(Activity? span, ref TagList tags, string errorType, string? statusCode)
    {
        tags.Add(ErrorTypeTag, errorType);
        span?.SetTag(ErrorTypeTag, errorType).SetStatus(ActivityStatusCode.Error);
        if (statusCode is null)
        {
            return;
        }

        tags.Add(StatusCodeTag, statusCode);
        span?.SetTag(StatusCodeTag, statusCode);
    }

    /// <summary>
    /// A failure's code, or else the exception's type. The message is left out, because it may quote content.
    /// </summary>
    public static string ErrorTypeOf(Exception error) =>
        error is FailureException failure ? failure.Code : error.GetType().FullName!;

    private static Histogram<double> CreateDuration(string name, string description)
    {
        // The bounds of the histogram's buckets. The lowest are far below a millisecond, for calls in process.
        double[] seconds =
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
        ];
        var advice = new InstrumentAdvice<double> { HistogramBucketBoundaries = seconds };
        return Meter.CreateHistogram(name, unit: "s", description, advice: advice);
    }
}
