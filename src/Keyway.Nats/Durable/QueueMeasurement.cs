using System.Diagnostics;
using System.Diagnostics.Metrics;
using NATS.Client.Core;

namespace Keyway.Nats;

/// <summary>
/// The span and the metrics of enqueuing or processing one durable message. Their names and tags follow OpenTelemetry's
/// conventions for messaging.
/// </summary>
internal sealed class QueueMeasurement
{
    private const string Messages = "{message}";

    private static readonly Meter Meter = new(Telemetry.Name);

    private static readonly InstrumentAdvice<double> Buckets = new()
    {
        HistogramBucketBoundaries = [0.005, 0.01, 0.025, 0.05, 0.075, 0.1, 0.25, 0.5, 0.75, 1, 2.5, 5, 7.5, 10],
    };

    private static readonly Histogram<double> EnqueueDuration = Meter.CreateHistogram(
        "messaging.client.operation.duration",
        unit: "s",
        "The time until the server has confirmed or refused a durable message.",
        advice: Buckets
    );

    private static readonly Histogram<double> ProcessDuration = Meter.CreateHistogram(
        "messaging.process.duration",
        unit: "s",
        "The duration of a durable message's handler.",
        advice: Buckets
    );

    private static readonly Counter<long> Sent = Meter.CreateCounter<long>(
        "messaging.client.sent.messages",
        Messages,
        "The durable messages that this process has tried to enqueue."
    );

    private static readonly Counter<long> Consumed = Meter.CreateCounter<long>(
        "messaging.client.consumed.messages",
        Messages,
        "The deliveries of durable messages to this process."
    );

    private static readonly Counter<long> Retries = Meter.CreateCounter<long>(
        "keyway.queue.retries",
        Messages,
        "The failed attempts after which a durable message is tried again."
    );

    private static readonly Counter<long> DeadLetters = Meter.CreateCounter<long>(
        "keyway.queue.dead_letters",
        Messages,
        "The durable messages that became dead letters."
    );

    private readonly long _start = Stopwatch.GetTimestamp();
    private readonly Histogram<double> _duration;
    private TagList _tags;

    private QueueMeasurement(Histogram<double> duration, TagList tags, Activity? span)
    {
        _duration = duration;
        _tags = tags;
        Span = span;
    }

    public Activity? Span { get; }

    /// <summary>Starts measuring an enqueue. Gives null if nobody listens.</summary>
    public static QueueMeasurement? StartEnqueuing(ActionInfo action, Subjects subjects)
    {
        if (!Telemetry.Source.HasListeners() && !EnqueueDuration.Enabled && !Sent.Enabled)
        {
            return null;
        }

        string subject = subjects.Stored(StoredFormat.KindOf(action), Subjects.NameTokens(action));
        TagList tags = TagsOf(action, subject, operationName: "enqueue", operationType: "send");
        Activity? span = Telemetry.Source.StartActivity(
            $"enqueue {subject}",
            ActivityKind.Producer,
            default(ActivityContext),
            tags
        );
        return new QueueMeasurement(EnqueueDuration, tags, span);
    }

    /// <summary>Starts measuring a handler, in the trace of the enqueue. Gives null if nobody listens.</summary>
    public static QueueMeasurement? StartProcessing(DurableDelivery delivery, WorkerContext worker)
    {
        if (!Telemetry.Source.HasListeners() && !ProcessDuration.Enabled)
        {
            return null;
        }

        NatsHeaders? headers = delivery.Message.Headers;
        ActivityContext enqueue = NatsTracing.ReadContext(headers);

        // The conventions ask for a link. The enqueue is the parent too, so that one trace shows both ends.
        ActivityLink[] links = enqueue == default ? [] : [new ActivityLink(enqueue)];
        TagList tags = TagsOf(delivery, worker);
        string name = $"process {delivery.Message.Subject}";
        Activity? span = Telemetry.Source.StartActivity(name, ActivityKind.Consumer, enqueue, tags, links);
        span?.SetTag("messaging.message.id", headers.Find(StoredFormat.IdHeader));
        return new QueueMeasurement(ProcessDuration, tags, span);
    }

    public static void CountDelivery(DurableDelivery delivery, WorkerContext worker) =>
        Count(Consumed, delivery, worker);

    public static void CountRetry(DurableDelivery delivery, WorkerContext worker) => Count(Retries, delivery, worker);

    public static void CountDeadLetter(DurableDelivery delivery, WorkerContext worker) =>
        Count(DeadLetters, delivery, worker);

    /// <param name="errorType">The kind of error, or null after a success.</param>
    public void End(string? errorType)
    {
        if (errorType is not null)
        {
            _tags.Add(Telemetry.ErrorTypeTag, errorType);
            Span?.SetTag(Telemetry.ErrorTypeTag, errorType).SetStatus(ActivityStatusCode.Error);
        }

        _duration.Record(Stopwatch.GetElapsedTime(_start).TotalSeconds, _tags);
        if (_duration == EnqueueDuration)
        {
            Sent.Add(1, _tags);
        }

        Span?.Stop();
    }

    private static void Count(Counter<long> counter, DurableDelivery delivery, WorkerContext worker)
    {
        if (counter.Enabled)
        {
            counter.Add(1, TagsOf(delivery, worker));
        }
    }

    private static TagList TagsOf(DurableDelivery delivery, WorkerContext worker)
    {
        TagList tags = TagsOf(delivery.Action, delivery.Message.Subject, "process", operationType: "process");
        if (delivery.Action.IsEvent)
        {
            tags.Add("messaging.consumer.group.name", Uri.UnescapeDataString(worker.Service));
        }

        return tags;
    }

    private static TagList TagsOf(ActionInfo action, string subject, string operationName, string operationType)
    {
        TagList tags = Telemetry.TagsOf(action, system: null);
        tags.Add("messaging.system", NatsTracing.SystemName);
        tags.Add("messaging.destination.name", subject);
        tags.Add("messaging.operation.name", operationName);
        tags.Add("messaging.operation.type", operationType);
        return tags;
    }
}
