using System.IO.Pipelines;
using static Keyway.Transport.Tests.RawPeer;

namespace Keyway.Transport.Tests;

/// <summary>Order, limits, callbacks, cancellation and shutdown.</summary>
public sealed class SchedulingTests
{
    private readonly Witness _witness = new();

    [Fact]
    public async Task Notifications_are_handled_in_order_and_before_a_later_request()
    {
        List<int> seen = [];
        await using var peer = new RawPeer(
            served: Serving(calculator =>
                calculator
                    .Handle(Calculator.Hello, async (number, _, token) =>
                    {
                        await Task.Delay(number % 10 == 0 ? 5 : 0, token);
                        seen.Add(number);
                    })
                    .Handle(Calculator.Sum, (_, _, _) => new(seen.Count))
            )
        );
        await peer.SendAsync([
            .. Enumerable.Range(0, 100).Select(i => Notification("notify_hello", $"[{i}]")),
            Notification("$/cancelRequest", "{}"),
            Request(1, "sum", "[]"),
        ]);
        Assert.Equal(100, (int)(await peer.ReadAsync())!["result"]!);
        Assert.Equal(Enumerable.Range(0, 100), seen);
    }

    [Fact]
    public async Task A_notification_that_waits_for_the_peer_still_holds_back_what_follows()
    {
        await using var peer = new RawPeer(
            new() { CallbackTimeout = Timeout.InfiniteTimeSpan, MaxConcurrentCalls = 1 },
            Serving(calculator =>
                calculator
                    .Handle(Calculator.Hello, async (_, _, token) =>
                        _witness.Saw(await Peer.SendAsync(Calculator.Echo, "a", token))
                    )
                    .Handle(Calculator.Update, async (_, _, _) => _witness.Saw("request"))
            )
        );
        await peer.AskAsync(Notification("notify_hello", "[1]"));
        await peer.SendAsync(Request(1, "update", "[]"));

        // A request that the callback caused may pass, and its answer proves that request 1 has been read and sorted.
        // Only one request runs at a time, so if request 1 had started, it would have been answered first.
        const string caused = """{"jsonrpc":"2.0","id":2,"method":"sum","cause":1,"params":[]}""";
        AssertJson("""{"jsonrpc":"2.0","id":2,"result":0}""", await peer.AskAsync(caused));

        await peer.SendAsync("""{"jsonrpc":"2.0","id":1,"result":"notification"}""");
        Assert.Equal(("notification", "request"), (await _witness.NextAsync(), await _witness.NextAsync()));
    }

    [Fact]
    public async Task Requests_run_together_up_to_the_limit_and_a_flood_loses_none()
    {
        int running = 0,
            most = 0;
        var full = new TaskCompletionSource();
        await using var peer = new RawPeer(
            new() { MaxConcurrentCalls = 3, MaxQueuedCalls = 4 },
            Serving(calculator => calculator.Handle(Calculator.Sum, async (numbers, _, token) =>
                {
                    int now = Interlocked.Increment(ref running);
                    lock (full)
                    {
                        most = Math.Max(most, now);
                    }

                    if (now == 3)
                    {
                        full.TrySetResult();
                    }

                    await full.Task;
                    await Task.Delay(1, token);
                    Interlocked.Decrement(ref running);
                    return numbers[0];
                }))
        );
        await peer.SendAsync([.. Enumerable.Range(0, 100).Select(i => Request(i, "sum", $"[{i}]"))]);
        List<int> results = [];
        while (results.Count < 100)
        {
            results.Add((int)(await peer.ReadAsync())!["result"]!);
        }

        Assert.Equal(Enumerable.Range(0, 100), results.Order());
        Assert.Equal(3, most);
    }

    [Fact]
    public async Task A_full_queue_stops_reading_and_so_holds_the_sender_back()
    {
        var mayHandle = new TaskCompletionSource();
        int handled = 0;
        int sent = 0;
        var (server, client) = await ConnectWithShortQueueAsync(servedBySender: Serving(), onEvent: async _ =>
        {
            await mayHandle.Task;
            handled++;
        });
        await using (server)
        await using (client)
        {
            var account = new Account(1, new string('x', 10_000), 0);
            Task sending = Task.CompletedTask;
            while (sent < 1000 && sending.IsCompletedSuccessfully)
            {
                sending = client.CreateDispatcher<Bank>().SendAsync(Bank.Accounts.Closed, account).AsTask();
                sent++;
            }

            mayHandle.SetResult();
            await sending.Soon();
            Assert.InRange(sent, 1, 30);

            // A request starts only after all earlier notifications, so its answer proves that reading went on.
            await client.CreateDispatcher<Bank>().SendAsync(Bank.Accounts.Echo, "a").Soon();
            Assert.Equal(sent, handled);
        }
    }

    [Fact]
    public async Task A_flood_of_progress_events_during_a_call_is_held_back_and_not_lost()
    {
        int seen = 0;
        var heldBack = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        var (client, server) = await ConnectWithShortQueueAsync(
            servedBySender: Serving(calculator =>
                calculator.Handle(Calculator.Hello, (count, _, _) => FloodAsync(count))
            ),
            onEvent: async token =>
            {
                // No event is handled until the flood has filled the queue and its sender has had to wait.
                await heldBack.Task.WaitAsync(token);
                seen++;
            }
        );
        await using (server)
        await using (client)
        {
            await client.CreateDispatcher<Calculator>().SendAsync(Calculator.Hello, 3000).Soon();
        }

        Assert.Equal(3000, seen);

        async ValueTask FloodAsync(int count)
        {
            Dispatcher<Bank> bank = JsonRpcConnection.Current!.CreateDispatcher<Bank>();
            for (int i = 0; i < count; i++)
            {
                Task sending = bank.SendAsync(Bank.Accounts.Closed, new Account(i, "", 0)).AsTask();
                if (!sending.IsCompleted)
                {
                    heldBack.TrySetResult();
                }

                await sending;
            }
        }
    }

    [Fact]
    public async Task Handlers_that_call_back_and_forth_pass_both_rules()
    {
        var tight = new JsonRpcOptions
        {
            MaxConcurrentCalls = 1,
            MaxPendingCalls = 1,
            CallbackTimeout = Timeout.InfiniteTimeSpan,
        };
        Dispatcher<Calculator> bouncing = Serving(calculator =>
            calculator.Handle(Calculator.Repeat, async (count, _, token) =>
                count == 0 ? "" : "x" + await Peer.SendAsync(Calculator.Repeat, count - 1, token)
            )
        );
        var (server, client) = Wire.Pair(tight, tight);
        await using (server)
        await using (client)
        {
            server.Start(bouncing);
            client.Start(bouncing);
            Assert.Equal(
                ["xxxxxx", "xxx"],
                await Task.WhenAll(
                        ((int[])[6, 3]).Select(count =>
                            client.CreateDispatcher<Calculator>().SendAsync(Calculator.Repeat, count).AsTask()
                        )
                    )
                    .Soon()
            );
        }

        (server, client) = Wire.Pair(tight, tight);
        await using (server)
        await using (client)
        {
            server.Start(
                Dispatcher.CreatePartial<Bank>(
                    (_, _) => default,
                    bank =>
                        bank.Handle(Bank.Accounts.Closed, async (_, _, token) =>
                                _witness.Saw(await Peer.SendAsync(Calculator.Echo, "a", token))
                            )
                            .Handle(Bank.Accounts.Echo, (text, _, _) => new(text + "c"))
                )
            );
            client.Start(
                Serving(calculator =>
                    calculator.Handle(Calculator.Echo, async (text, _, token) =>
                        (
                            await JsonRpcConnection
                                .Current!.CreateDispatcher<Bank>()
                                .SendAsync(Bank.Accounts.Echo, text + "b", token)
                        )!
                    )
                )
            );
            await client.CreateDispatcher<Bank>().SendAsync(Bank.Accounts.Closed, new Account(1, "", 0)).Soon();
            Assert.Equal("abc", await _witness.NextAsync());
        }
    }

    [Fact]
    public async Task Another_librarys_nested_request_gets_past_a_waiting_notification_in_time()
    {
        await using var peer = new RawPeer(
            new() { CallbackTimeout = TimeSpan.FromMilliseconds(20) },
            Serving(calculator =>
                calculator.Handle(Calculator.Hello, async (_, _, token) =>
                    _witness.Saw(await Peer.SendAsync(Calculator.Echo, "a", token))
                )
            )
        );
        await peer.AskAsync(Notification("notify_hello", "[1]"));
        Assert.Equal(3, (int)(await peer.AskAsync(Request(1, "sum", "[1,2]")))["result"]!);
        await peer.SendAsync("""{"jsonrpc":"2.0","id":1,"result":"done"}""");
        Assert.Equal("done", await _witness.NextAsync());
    }

    [Fact]
    public async Task With_a_full_queue_the_answer_to_a_callback_is_still_read()
    {
        await using var peer = new RawPeer(
            new() { MaxQueuedCalls = 1 },
            Serving(calculator =>
                calculator.Handle(Calculator.Echo, (text, _, token) => Peer.SendAsync(Calculator.Echo, text, token))
            )
        );
        await peer.AskAsync(Request(1, "echo", "[\"a\"]"));
        Assert.Equal("busy", (string?)(await peer.AskAsync(Request(2, "sum", "[]")))["error"]!["data"]!["reason"]);
        Assert.Equal("b", (string?)(await peer.AskAsync("""{"jsonrpc":"2.0","id":1,"result":"b"}"""))["result"]);
    }

    [Fact]
    public async Task A_handler_that_blocks_its_thread_does_not_stop_reading()
    {
        await using var peer = new RawPeer(
            served: Serving(calculator => calculator.Handle(Calculator.Echo, (_, _, token) =>
                {
                    _witness.Saw("blocking");
                    return new(token.WaitHandle.WaitOne(Patience.Limit) ? "released" : "stuck");
                }))
        );
        await peer.SendAsync(Request(1, "echo", "[\"a\"]"));
        await _witness.NextAsync();
        Assert.Equal(
            "released",
            (string?)(await peer.AskAsync(Notification("$/cancelRequest", """{"id":1}""")))["result"]
        );
    }

    [Fact]
    public async Task A_cancel_finds_its_request_running_queued_or_yet_to_come()
    {
        await using var peer = new RawPeer(new() { MaxConcurrentCalls = 1 }, Serving());
        await peer.SendAsync(Request("\"a\"", "wait"), Request(2, "update", "[]"));
        Assert.Equal("waiting", await _witness.NextAsync());
        await peer.SendAsync(Cancel("2"), Cancel("3"), Request(3, "update", "[]"), Cancel("\"a\""));
        foreach (string id in (string[])["a", "2", "3"])
        {
            var reply = (await peer.ReadAsync())!;
            Assert.Equal((id, -32800), (reply["id"]!.ToString(), (int)reply["error"]!["code"]!));
        }

        // One that comes too late must not hit a request that has the id again.
        await peer.SendAsync(Cancel("3"));
        Assert.Equal(0, (int)(await peer.AskAsync(Request(3, "sum", "[]")))["result"]!);

        static string Cancel(string id) => Notification("$/cancelRequest", $$"""{"id":{{id}}}""");
    }

    [Theory]
    [InlineData("10", "1e1")]
    [InlineData("10.0", "10")]
    public async Task A_cancel_may_spell_the_id_of_its_request_another_way(string requested, string cancelled)
    {
        await using var peer = new RawPeer(served: Serving());
        await peer.SendAsync(Request(requested, "wait"));
        Assert.Equal("waiting", await _witness.NextAsync());

        var reply = await peer.AskAsync(Notification("$/cancelRequest", $$"""{"id":{{cancelled}}}"""));

        Assert.Equal((requested, -32800), (reply["id"]!.ToJsonString(), (int)reply["error"]!["code"]!));
    }

    [Fact]
    public async Task Shutdown_lets_running_handlers_finish_and_refuses_new_calls()
    {
        var gate = new TaskCompletionSource<string>();
        await using var peer = new RawPeer(served: Serving(calculator => calculator.Handle(Calculator.Echo, (_, _, _) =>
                {
                    _witness.Saw("running");
                    return new(gate.Task);
                })));
        await peer.SendAsync(Request(1, "echo", "[\"a\"]"));
        await _witness.NextAsync();
        Task closing = peer.Connection.DisposeAsync().Soon();
        Assert.Equal(
            "The connection is closing.",
            (string?)(await peer.AskAsync(Request(2, "sum", "[]")))["error"]!["message"]
        );
        Assert.False(closing.IsCompleted);
        gate.SetResult("finished");
        Assert.Equal("finished", (string?)(await peer.ReadAsync())!["result"]);
        await Task.WhenAll(closing, peer.Connection.Completion);
        Assert.Null(await peer.ReadAsync());
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task Handlers_are_cancelled_when_the_connection_breaks_or_shutdown_times_out(bool breaks)
    {
        await using var peer = new RawPeer(
            new() { ShutdownTimeout = breaks ? Timeout.InfiniteTimeSpan : TimeSpan.FromMilliseconds(20) },
            Serving()
        );
        await peer.SendAsync(Request(1, "wait"));
        await _witness.NextAsync();
        peer.StopSending(breaks ? new IOException() : null);
        Assert.Equal("cancelled", await _witness.NextAsync());
    }

    [Fact]
    public async Task A_handler_may_close_its_own_connection()
    {
        await using var peer = new RawPeer(
            new() { ShutdownTimeout = Timeout.InfiniteTimeSpan },
            Serving(calculator =>
                calculator.Handle(Calculator.Wait, (_, _, _) => JsonRpcConnection.Current!.DisposeAsync())
            )
        );
        AssertJson("""{"jsonrpc":"2.0","id":1,"result":null}""", await peer.AskAsync(Request(1, "wait")));
        await peer.Connection.Completion.Soon();
    }

    private static Dispatcher<Calculator> Peer => JsonRpcConnection.Current!.CreateDispatcher<Calculator>();

    /// <summary>Connects a receiver that queues two events at most to a sender, through a lockstep pipe.</summary>
    private static async Task<(JsonRpcConnection Receiver, JsonRpcConnection Sender)> ConnectWithShortQueueAsync(
        Dispatcher<Calculator> servedBySender,
        Func<CancellationToken, ValueTask> onEvent
    )
    {
        var toReceiver = new LockstepPipe();
        var toSender = new Pipe();
        var shortQueue = new JsonRpcOptions { MaxQueuedCalls = 2, Logger = toReceiver.Logger };
        var receiving = new JsonRpcConnection(toReceiver.Reader, toSender.Writer, shortQueue);
        var sending = new JsonRpcConnection(toSender.Reader, toReceiver.Writer);
        receiving.Start(
            Dispatcher.CreatePartial<Bank>(
                (_, _) => default,
                bank => bank.Handle(Bank.Accounts.Closed, (_, _, token) => onEvent(token))
            )
        );
        sending.Start(servedBySender);
        await toReceiver.WaitUntilInStepAsync().Soon();
        return (receiving, sending);
    }

    private Dispatcher<Calculator> Serving(Action<DispatcherBuilder<Calculator>>? configure = null) =>
        new CalculatorHandlers { Calculations = new(_witness) }.ToDispatcher(configure);
}
