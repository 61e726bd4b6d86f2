using System.Collections.Concurrent;
using System.Text.Json.Nodes;
using Microsoft.Extensions.Time.Testing;
using static Keyway.Transport.Tests.RawPeer;

namespace Keyway.Transport.Tests;

/// <summary>A call ends only after the notifications that came before its response have been handled.</summary>
public sealed class NotificationOrderTests
{
    private static readonly string[] FiveNotifications = [.. Enumerable.Range(1, 5).Select(Progress)];

    private readonly ConcurrentQueue<int> _handled = [];
    private readonly Witness _witness = new();
    private readonly FakeTimeProvider _clock = new();

    private static Dispatcher<Calculator> Peer => JsonRpcConnection.Current!.CreateDispatcher<Calculator>();

    [Theory]
    [InlineData("""{"jsonrpc":"2.0","id":1,"result":"a"}""", null)]
    [InlineData("""{"jsonrpc":"2.0","id":1,"error":{"code":7,"message":"No."}}""", typeof(FailureException))]
    [InlineData("""{"jsonrpc":"2.0","id":null,"error":{"code":7,"message":"No."}}""", typeof(TransportException))]
    [InlineData("""{"jsonrpc":"2.0","id":1,"result":"cut""", typeof(TransportException))]
    public async Task A_call_ends_after_the_notifications_before_its_response(string response, Type? exception)
    {
        await using RawPeer peer = Connect(HandleSlowlyAsync);
        Task call = peer.Calls.SendAsync(Calculator.Echo, "a").Soon();

        await peer.SendAsync([.. FiveNotifications, response]);

        Assert.Equal(exception, (await Record.ExceptionAsync(() => call))?.GetType());
        Assert.Equal([1, 2, 3, 4, 5], _handled);
    }

    [Fact]
    public async Task A_response_in_a_batch_waits_for_the_notifications_of_that_batch()
    {
        await using RawPeer peer = Connect(HandleSlowlyAsync);
        Task call = peer.Calls.SendAsync(Calculator.Echo, "a").Soon();

        await peer.SendAsync($"[{Progress(1)},{Progress(2)},{Result(1, "\"a\"")}]");

        await call;
        Assert.Equal([1, 2], _handled);
    }

    [Fact]
    public async Task A_call_keeps_its_result_if_the_peer_leaves_right_after_answering()
    {
        await using RawPeer peer = Connect(HandleSlowlyAsync);
        Task<string> call = peer.Calls.SendAsync(Calculator.Echo, "a").Soon();

        await peer.SendAsync([.. FiveNotifications, Result(1, "\"b\"")]);
        peer.StopSending();

        Assert.Equal("b", await call);
        Assert.Equal([1, 2, 3, 4, 5], _handled);
    }

    [Fact]
    public async Task A_stream_item_comes_after_the_notifications_before_it()
    {
        await using RawPeer peer = Connect(HandleSlowlyAsync);
        Task<int> first = peer.Calls.SendAsync(Calculator.Count, 1).FirstAsync().Soon();
        await peer.ReadAsync();
        await peer.AskAsync(Result(1, """{"token":1}"""));

        await peer.SendAsync([.. FiveNotifications, Result(2, """{"values":[9]}""")]);

        Assert.Equal(9, await first);
        Assert.Equal([1, 2, 3, 4, 5], _handled);
    }

    [Fact]
    public async Task A_call_does_not_wait_for_a_notification_that_follows_its_response()
    {
        await using RawPeer peer = Connect(
            (number, token) => number == 1 ? HandleSlowlyAsync(number, token) : _witness.WaitUntilCancelledAsync(token)
        );
        Task call = peer.Calls.SendAsync(Calculator.Echo, "a").Soon();

        await peer.SendAsync(Progress(1), Result(1, "\"a\""), Progress(2));

        await call;
        Assert.Equal([1], _handled);
    }

    [Fact]
    public async Task Handlers_that_call_back_get_their_answers_and_still_run_one_at_a_time()
    {
        await using RawPeer peer = Connect(
            async (number, token) =>
            {
                await Peer.SendAsync(Calculator.Echo, "callback", token);
                _handled.Enqueue(number);
            }
        );
        Task call = peer.Calls.SendAsync(Calculator.Echo, "a").Soon();
        await peer.ReadAsync();

        // The first callback's answer follows a further notification, which cannot start before the callback ends.
        await peer.AskAsync(Progress(1));
        await peer.SendAsync(Progress(2), Result(1, "\"a\""), Result(2, "\"b\""));
        await peer.ReadAsync();
        Assert.False(call.IsCompleted);
        await peer.SendAsync(Result(3, "\"c\""));

        await call;
        Assert.Equal([1, 2], _handled);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task A_request_that_a_notification_waits_for_gets_the_answers_to_its_own_calls(bool isMarked)
    {
        await using RawPeer peer = Connect(
            async (_, token) => _witness.Saw(await Peer.SendAsync(Calculator.Echo, "outer", token))
        );
        await peer.AskAsync(Progress(1));
        string cause = isMarked ? "\"cause\":1," : "";

        // A request with no cause passes the notification only after the CallbackTimeout.
        _clock.Advance(TimeSpan.FromSeconds(isMarked ? 0 : 2));
        await peer.AskAsync($$"""{"jsonrpc":"2.0","id":7,"method":"echo",{{cause}}"params":["inner"]}""");
        JsonNode answer = await peer.AskAsync(Result(2, "\"deep\""));
        await peer.SendAsync(Result(1, "\"done\""));

        AssertJson(Result(7, "\"deep\""), answer);
        Assert.Equal("done", await _witness.NextAsync());
    }

    [Fact]
    public async Task A_request_handlers_call_waits_for_the_notifications_too()
    {
        await using RawPeer peer = Connect(HandleSlowlyAsync);
        await peer.AskAsync(Request(7, "echo", "[\"a\"]"));

        await peer.SendAsync([.. FiveNotifications, Result(1, "\"b\"")]);

        AssertJson(Result(7, "\"b\""), await peer.ReadAsync());
        Assert.Equal([1, 2, 3, 4, 5], _handled);
    }

    [Fact]
    public async Task A_call_that_waits_for_a_notification_can_be_cancelled()
    {
        await using RawPeer peer = Connect((_, token) => _witness.WaitUntilCancelledAsync(token));
        using var cancellation = new CancellationTokenSource();
        Task call = peer.Calls.SendAsync(Calculator.Echo, "a", cancellation.Token).Soon();
        await peer.ReadAsync();
        await peer.SendAsync(Progress(1), Result(1, "\"a\""));
        await peer.WaitUntilAllIsReadAsync();

        await cancellation.CancelAsync();

        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => call);
    }

    private static string Progress(int number) => Notification("notify_hello", $"[{number}]");

    private async Task HandleSlowlyAsync(int number, CancellationToken cancellation)
    {
        await Task.Delay(10, cancellation);
        _handled.Enqueue(number);
    }

    /// <summary>The clock stands still unless a test moves it, so no timeout can hide a deadlock.</summary>
    private RawPeer Connect(Func<int, CancellationToken, Task> onProgress)
    {
        var handlers = new CalculatorHandlers { Calculations = new(_witness) };
        Dispatcher<Calculator> served = handlers.ToDispatcher(calculator =>
            calculator
                .Handle(Calculator.Hello, async (number, _, token) => await onProgress(number, token))
                .Handle(Calculator.Echo, (text, _, token) => Peer.SendAsync(Calculator.Echo, text, token))
        );
        return new RawPeer(new() { TimeProvider = _clock, Logger = new LogBook() }, served) { Clock = _clock };
    }
}
