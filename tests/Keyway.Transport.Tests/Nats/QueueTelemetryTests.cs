using System.Collections.Concurrent;
using System.Diagnostics;
using System.Diagnostics.Metrics;
using static Keyway.Transport.Tests.PostMessage;

namespace Keyway.Transport.Tests;

/// <summary>OpenTelemetry's conventions for messaging. A listener changes every call, so this runs alone.</summary>
[Collection(typeof(ServerSpanTests))]
public sealed class QueueTelemetryTests : IAsyncLifetime
{
    private const string Subject = "post.queue.letters.stamp";

    private readonly ConcurrentQueue<Activity> _spans = [];
    private readonly ConcurrentQueue<Measured> _measurements = [];
    private readonly MeterListener _meters = new();
    private readonly ActivityListener _activities = new();
    private Cluster _cluster = null!;

    public async ValueTask InitializeAsync()
    {
        _cluster = await Cluster.StartAsync();

        _activities.ShouldListenTo = source => source.Name == "Keyway";
        _activities.Sample = (ref _) => ActivitySamplingResult.AllDataAndRecorded;
        _activities.ActivityStopped = _spans.Enqueue;
        ActivitySource.AddActivityListener(_activities);

        _meters.InstrumentPublished = ListenIfKeyways;
        _meters.SetMeasurementEventCallback<long>((instrument, _, tags, _) => Note(instrument, tags));
        _meters.SetMeasurementEventCallback<double>((instrument, _, tags, _) => Note(instrument, tags));
        _meters.Start();
    }

    public ValueTask DisposeAsync()
    {
        _meters.Dispose();
        _activities.Dispose();
        return _cluster?.DisposeAsync() ?? default;
    }

    [Fact]
    public async Task One_trace_leads_from_the_enqueue_over_each_attempt_to_its_call()
    {
        await FailTwiceAsync();

        Activity enqueue = Assert.Single(_spans, span => span.Kind == ActivityKind.Producer);
        Assert.Equal($"enqueue {Subject}", enqueue.DisplayName);
        Assert.Equal("send", enqueue.GetTagItem("messaging.operation.type"));

        Activity[] attempts = [.. _spans.Where(span => span.Kind == ActivityKind.Consumer)];
        Assert.Equal(2, attempts.Length);
        foreach (Activity attempt in attempts)
        {
            Assert.Equal(($"process {Subject}", enqueue.Id), (attempt.DisplayName, attempt.ParentId));
            Assert.Equal(enqueue.SpanId, Assert.Single(attempt.Links).Context.SpanId);
            Assert.Equal("letters.stamp:seven", attempt.GetTagItem("messaging.message.id"));
            Assert.Equal((ActivityStatusCode.Error, "shut"), (attempt.Status, attempt.GetTagItem("error.type")));

            Activity call = Assert.Single(_spans, span => span.ParentId == attempt.Id);
            Assert.Equal(("letters.stamp", ActivityKind.Server), (call.DisplayName, call.Kind));
        }
    }

    [Fact]
    public async Task Enqueues_deliveries_retries_and_dead_letters_are_counted()
    {
        await FailTwiceAsync();

        Assert.Single(Named("messaging.client.sent.messages"));
        Assert.Single(Named("messaging.client.operation.duration"));
        Assert.Equal(2, Named("messaging.client.consumed.messages").Length);
        Assert.Equal(["shut", "shut"], Named("messaging.process.duration").Select(each => each.Tags["error.type"]));
        Assert.Equal(2, Named("rpc.server.call.duration").Length);
        Assert.Single(Named("keyway.queue.retries"));

        Measured buried = Assert.Single(Named("keyway.queue.dead_letters"));
        Assert.Equal("nats", buried.Tags["messaging.system"]);
        Assert.Equal(Subject, buried.Tags["messaging.destination.name"]);
    }

    [Fact]
    public async Task A_refused_enqueue_has_the_type_of_its_error()
    {
        var queue = new NatsQueue<Post>(_cluster.Client, new() { Json = new() { MaxMessageSize = 4 } });

        await Assert.ThrowsAsync<RefusedException>(async () => await queue.EnqueueAsync(new Letters.Stamp(123456)));

        Measured sent = Assert.Single(Named("messaging.client.sent.messages"));
        Assert.Equal("Keyway.RefusedException", sent.Tags["error.type"]);
    }

    private static void ListenIfKeyways(Instrument instrument, MeterListener listener)
    {
        if (instrument.Meter.Name == "Keyway")
        {
            listener.EnableMeasurementEvents(instrument);
        }
    }

    private async Task FailTwiceAsync()
    {
        await _cluster.AddWorkerAsync(
            post => post.Handle(Post.Letters.Stamp, (_, _, _) => throw new FailureException("shut", "Closed.")),
            new() { Durable = true, RetryDelays = [TimeSpan.FromMilliseconds(10)] }
        );
        await new NatsQueue<Post>(_cluster.Client).EnqueueAsync(new Letters.Stamp(7), id: "seven");
        await Cluster.UntilAsync(() => Task.FromResult(Named("keyway.queue.dead_letters").Length > 0));
    }

    private void Note(Instrument instrument, ReadOnlySpan<KeyValuePair<string, object?>> tags) =>
        _measurements.Enqueue(new Measured(instrument.Name, new Dictionary<string, object?>(tags.ToArray())));

    private Measured[] Named(string name) => [.. _measurements.Where(each => each.Name == name)];

    private sealed record Measured(string Name, Dictionary<string, object?> Tags);
}
