using System.Diagnostics;
using System.Diagnostics.Metrics;

namespace Keyway.Tests;

/// <summary>Listeners are global, and would make the other tests' calls allocate.</summary>
[CollectionDefinition(DisableParallelization = true)]
[Collection(typeof(TelemetryTests))]
public sealed class TelemetryTests : OfficeTests
{
    [Fact]
    public async Task A_listener_that_comes_late_gets_a_span_for_each_call_and_no_content()
    {
        Dispatcher<Office> office = Table().ToDispatcher();
        await office.SendAsync(Office.Desk.Twice, 1);
        List<Activity> spans = [];
        using ActivityListener listener = Listen(spans);
        using Activity parent = new Activity("parent").Start();

        await office.SendAsync(Office.Desk.Twice, 77);
        await Assert.ThrowsAsync<FailureException<int>>(async () => await office.SendAsync(Office.Desk.Twice, 777));

        Assert.Same(parent, Activity.Current);
        Assert.All(spans, span =>
            Assert.Equal(
                ("desk.twice", ActivityKind.Internal, parent.Id, null),
                (span.DisplayName, span.Kind, span.ParentId, span.StatusDescription)
            )
        );
        Assert.Equal(
            [
                "Unset rpc.method=desk.twice keyway.schema=Office",
                "Error rpc.method=desk.twice keyway.schema=Office error.type=too_big",
            ],
            spans.Select(span => $"{span.Status} {Text(span.TagObjects)}")
        );
        Assert.Empty(spans.SelectMany(span => span.Events));
    }

    [Fact]
    public async Task A_streams_span_ends_with_its_last_item()
    {
        List<Activity> spans = [];
        using ActivityListener listener = Listen(spans);
        Dispatcher<Office> office = Table().ToDispatcher();
        await Assert.ThrowsAsync<ArgumentOutOfRangeException>(async () =>
        {
            await foreach (int _ in office.SendAsync(Office.Desk.Count, -2))
            {
                Assert.Empty(spans);
                Assert.Null(Activity.Current);
            }
        });
        Assert.Equal("System.ArgumentOutOfRangeException", Assert.Single(spans).GetTagItem("error.type"));
        Assert.Equal(["desk.later"], await office.SendAsync(Office.Desk.Later).ToListAsync());
    }

    [Fact]
    public async Task Durations_are_measured_in_seconds()
    {
        List<string> measured = [];
        using var listener = new MeterListener();
        listener.InstrumentPublished = (instrument, _) =>
        {
            if (instrument.Meter.Name == "Keyway")
            {
                listener.EnableMeasurementEvents(instrument);
            }
        };
        listener.SetMeasurementEventCallback<double>(
            (instrument, value, tags, _) =>
                measured.Add($"{instrument.Name} {instrument.Unit} {value > 0} {Text(tags.ToArray())}")
        );
        listener.Start();
        await Table().ToDispatcher().SendAsync(Office.Mail.Send, "secret");
        Assert.Equal(["keyway.call.duration s True rpc.method=mail.send keyway.schema=Office"], measured);
    }

    private static string Text(IEnumerable<KeyValuePair<string, object?>> tags) =>
        string.Join(' ', tags.Select(tag => $"{tag.Key}={tag.Value}"));

    private static ActivityListener Listen(List<Activity> spans)
    {
        var listener = new ActivityListener
        {
            ShouldListenTo = source => source.Name == "Keyway",
            Sample = (ref _) => ActivitySamplingResult.AllDataAndRecorded,
            ActivityStopped = spans.Add,
        };
        ActivitySource.AddActivityListener(listener);
        return listener;
    }
}
