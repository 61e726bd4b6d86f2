using System.Collections.Concurrent;
using System.Diagnostics;
using System.Diagnostics.Metrics;
using Keyway.Transports;
using static Keyway.Transport.Tests.RawPeer;

namespace Keyway.Transport.Tests;

/// <summary>OpenTelemetry's conventions for RPC. A listener changes every call, so this runs alone.</summary>
[Collection(typeof(ServerSpanTests))]
public sealed class RpcTelemetryTests : IAsyncDisposable
{
    private const string ServerDuration = "rpc.server.call.duration";
    private const string Echo = "rpc.method=echo keyway.schema=Calculator rpc.system.name=jsonrpc";
    private const string Unknown = "rpc.method=_OTHER rpc.system.name=jsonrpc";

    private readonly RawPeer _peer = new(
        new()
        {
            Json = new() { MaxMessageSize = 1000 },
            Logger = new LogBook(),
        }
    );
    private readonly ConcurrentQueue<Activity> _spans = [];
    private readonly ConcurrentQueue<(string Name, string Tags)> _measurements = [];
    private readonly MeterListener _meters = new();
    private readonly ActivityListener _activities = new();

    public RpcTelemetryTests()
    {
        _meters.InstrumentPublished = (instrument, listener) =>
        {
            if (instrument is { Meter.Name: "Keyway", Unit: "s" })
            {
                listener.EnableMeasurementEvents(instrument);
            }
        };
        _meters.SetMeasurementEventCallback<double>(
            (instrument, _, tags, _) => _measurements.Enqueue((instrument.Name, Describe(tags.ToArray())))
        );
        _meters.Start();
    }

    public ValueTask DisposeAsync()
    {
        _meters.Dispose();
        _activities.Dispose();
        return _peer.DisposeAsync();
    }

    [Fact]
    public async Task A_received_call_is_timed_though_nobody_listens_to_spans()
    {
        await _peer.AskAsync(Request(1, "echo", "[\"a\"]"));

        Assert.Equal(Echo, TagsOf(ServerDuration));
    }

    [Theory]
    [InlineData("echo", "[1]", "invalid_content", "-32602")]
    [InlineData("repeat", "[-1]", "System.ArgumentOutOfRangeException", "-32603")]
    [InlineData("repeat", "[2000]", "refused", "-32010")]
    public async Task A_received_call_that_fails_has_its_errors_code(
        string method,
        string json,
        string errorType,
        string code
    )
    {
        await _peer.AskAsync(Request(1, method, json));

        Assert.EndsWith($"error.type={errorType} {Status(code)}", TagsOf(ServerDuration), StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_call_that_the_connection_turns_away_is_timed_too()
    {
        await _peer.SendAsync(Request(1, "wait"));
        await _peer.Witness.NextAsync();
        _ = _peer.Connection.DisposeAsync().AsTask();

        await _peer.AskAsync(Request(2, "echo", "[\"a\"]"));

        Assert.Equal($"{Echo} error.type=refused {Status("-32010")}", TagsOf(ServerDuration));
    }

    [Fact]
    public async Task A_call_over_a_users_own_transport_is_timed()
    {
        var gate = new Gate<Calculator>(new CalculatorHandlers { Calculations = new(new()) }.ToDispatcher(), "pigeon");

        await gate.ServeAsync("echo", "1"u8.ToArray(), new CallerInfo(new(), []));

        Assert.EndsWith(
            "rpc.system.name=pigeon error.type=invalid_content",
            TagsOf(ServerDuration),
            StringComparison.Ordinal
        );
    }

    [Fact]
    public async Task An_unknown_methods_name_is_on_the_span_but_not_on_the_metric()
    {
        ListenToSpans();

        await _peer.AskAsync(Request(1, "nowhere"));

        Assert.Equal($"{Unknown} error.type=unknown_action {Status("-32601")}", TagsOf(ServerDuration));
        Activity span = SpanOf(ActivityKind.Server);
        Assert.Equal(("jsonrpc", "nowhere"), (span.DisplayName, span.GetTagItem("rpc.method_original")));
    }

    [Theory]
    [InlineData("7", " jsonrpc.request.id=7")]
    [InlineData("\"call-7\"", " jsonrpc.request.id=call-7")]
    [InlineData("null", "")]
    public async Task A_server_span_has_the_version_and_the_id(string id, string idTag)
    {
        ListenToSpans();

        await _peer.AskAsync(Request(id, "echo", "[\"a\"]"));

        Assert.Equal($"{Echo} jsonrpc.protocol.version=2.0{idTag}", Describe(SpanOf(ActivityKind.Server).TagObjects));
    }

    [Theory]
    [InlineData("-32000", "Keyway.RemoteException")]
    [InlineData("-32800", "System.OperationCanceledException")]
    public async Task A_sent_call_has_its_id_and_the_code_of_the_peers_error(string code, string errorType)
    {
        ListenToSpans();
        Task call = _peer.Calls.SendAsync(Calculator.Echo, "a").Soon();

        await _peer.SendAsync(Error(1, $$"""{"code":{{code}},"message":"No."}"""));

        await Assert.ThrowsAnyAsync<Exception>(() => call);
        string failure = $"error.type={errorType} {Status(code)}";
        Assert.Equal($"{Echo} {failure}", TagsOf("rpc.client.call.duration"));
        Assert.Equal(
            $"{Echo} jsonrpc.protocol.version=2.0 jsonrpc.request.id=1 {failure}",
            Describe(SpanOf(ActivityKind.Client).TagObjects)
        );
    }

    private static string Status(string code) => $"rpc.response.status_code={code}";

    private static string Describe(IEnumerable<KeyValuePair<string, object?>> tags) =>
        string.Join(' ', tags.Select(tag => $"{tag.Key}={tag.Value}"));

    private string TagsOf(string metric) => Assert.Single(_measurements, measured => measured.Name == metric).Tags;

    private Activity SpanOf(ActivityKind kind) => Assert.Single(_spans, span => span.Kind == kind);

    private void ListenToSpans()
    {
        _activities.ShouldListenTo = source => source.Name == "Keyway";
        _activities.Sample = (ref _) => ActivitySamplingResult.AllData;
        _activities.ActivityStopped = _spans.Enqueue;
        ActivitySource.AddActivityListener(_activities);
    }
}
