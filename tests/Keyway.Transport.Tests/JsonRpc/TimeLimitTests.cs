using System.Diagnostics;
using Microsoft.Extensions.Time.Testing;
using static Keyway.Transport.Tests.RawPeer;

namespace Keyway.Transport.Tests;

/// <summary>CallTimeout and NotificationTimeout, on a clock that only the test moves.</summary>
public sealed class TimeLimitTests : IDisposable
{
    private static readonly TimeSpan Limit = TimeSpan.FromSeconds(5);

    private readonly FakeTimeProvider _clock = new();
    private readonly Witness _witness = new();
    private readonly SemaphoreSlim _mayEndNotification = new(0);

    public void Dispose() => _mayEndNotification.Dispose();

    [Fact]
    public async Task A_call_with_no_answer_ends_at_the_limit_and_the_peer_is_told()
    {
        await using RawPeer peer = Connect(new() { CallTimeout = Limit, TimeProvider = _clock });
        Task call = peer.Calls.SendAsync(Calculator.Wait).Soon();
        await peer.ReadAsync();

        string message = await TimeOutAsync(call);

        Assert.Equal("wait did not end within 5 s (CallTimeout). The peer did not answer.", message);
        AssertJson(Notification("$/cancelRequest", """{"id":1}"""), await peer.ReadAsync());
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task The_error_points_to_the_strict_option_if_extra_members_were_sent(bool isStrict)
    {
        await using RawPeer peer = Connect(
            new()
            {
                CallTimeout = Limit,
                TimeProvider = _clock,
                StandardMembersOnly = isStrict,
            }
        );
        using Activity trace = new Activity("caller").Start();

        string message = await TimeOutAsync(peer.Calls.SendAsync(Calculator.Wait).Soon());

        Assert.Equal(!isStrict, message.Contains("(traceparent)", StringComparison.Ordinal));
        Assert.Equal(!isStrict, message.Contains("StandardMembersOnly", StringComparison.Ordinal));
    }

    [Fact]
    public async Task An_event_that_the_peer_does_not_read_runs_out_of_time_too()
    {
        await using RawPeer peer = Connect(new() { CallTimeout = Limit, TimeProvider = _clock });
        Dispatcher<Bank> bank = peer.Connection.CreateDispatcher<Bank>();
        var large = new Account(1, new string('x', 100_000), 0);
        await bank.SendAsync(Bank.Accounts.Closed, large).Soon();
        await bank.SendAsync(Bank.Accounts.Closed, large).Soon();

        string message = await TimeOutAsync(bank.SendAsync(Bank.Accounts.Closed, large).Soon());

        Assert.Contains("It was not sent", message, StringComparison.Ordinal);
    }

    [Fact]
    public async Task The_error_says_so_if_only_a_notification_kept_the_call_waiting()
    {
        await using RawPeer peer = Connect(
            new()
            {
                CallTimeout = Limit,
                TimeProvider = _clock,
                Logger = new LogBook(),
            }
        );
        Task call = await CallBehindNotificationsAsync(peer, count: 1);

        Assert.Contains("The peer answered", await TimeOutAsync(call), StringComparison.Ordinal);
    }

    [Fact]
    public async Task The_callers_own_cancellation_is_no_timeout()
    {
        await using RawPeer peer = Connect(new() { CallTimeout = Limit, TimeProvider = _clock });
        using var cancellation = new CancellationTokenSource();
        Task call = peer.Calls.SendAsync(Calculator.Wait, cancellation.Token).Soon();

        await cancellation.CancelAsync();

        var error = await Assert.ThrowsAnyAsync<OperationCanceledException>(() => call);
        Assert.Equal(cancellation.Token, error.CancellationToken);
    }

    [Fact]
    public async Task A_streams_items_have_no_limit()
    {
        await using RawPeer peer = Connect(new() { CallTimeout = Limit, TimeProvider = _clock });
        Task<List<int>> items = peer.Calls.SendAsync(Calculator.Count, 1).ToListAsync().Soon();
        await peer.ReadAsync();
        await peer.AskAsync(Result(1, """{"token":1}"""));

        _clock.Advance(Limit * 10);
        await peer.SendAsync(Result(2, """{"values":[4],"finished":true}"""));

        Assert.Equal([4], await items);
    }

    [Fact]
    public async Task By_default_a_call_has_no_limit()
    {
        await using RawPeer peer = Connect(new() { TimeProvider = _clock });
        Task<string> call = peer.Calls.SendAsync(Calculator.Echo, "a").Soon();

        _clock.Advance(TimeSpan.FromDays(30));
        await peer.SendAsync(Result(1, "\"b\""));

        Assert.Equal("b", await call);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(-2)]
    [InlineData(1e10)]
    public void A_limit_that_no_call_can_have_is_refused(double milliseconds) =>
        Assert.Throws<ArgumentOutOfRangeException>(() =>
            new JsonRpcOptions { CallTimeout = TimeSpan.FromMilliseconds(milliseconds) }
        );

    [Fact]
    public async Task A_notification_that_does_not_end_delays_calls_once_and_is_logged()
    {
        await using RawPeer peer = Connect(new() { TimeProvider = _clock, Logger = new LogBook() });
        Task first = await CallBehindNotificationsAsync(peer, count: 1);

        _clock.Advance(TimeSpan.FromSeconds(10));
        await first;
        Task<string> second = peer.Calls.SendAsync(Calculator.Echo, "a").Soon();
        await peer.SendAsync(Result(2, "\"b\""));

        Assert.Equal("b", await second);
        Assert.Contains("(NotificationTimeout)", peer.Log.Text, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Each_notification_has_the_whole_time_for_itself()
    {
        await using RawPeer peer = Connect(new() { TimeProvider = _clock, Logger = new LogBook() });
        Task call = await CallBehindNotificationsAsync(peer, count: 3);

        for (int i = 0; i < 3; i++)
        {
            await _witness.NextAsync();
            _clock.Advance(TimeSpan.FromSeconds(9));
            _mayEndNotification.Release();
        }

        await call;
        Assert.DoesNotContain("NotificationTimeout", peer.Log.Text, StringComparison.Ordinal);
    }

    [Fact]
    public async Task With_zero_time_a_call_does_not_wait_for_notifications()
    {
        await using RawPeer peer = Connect(new() { NotificationTimeout = TimeSpan.Zero, TimeProvider = _clock });
        Task<string> call = peer.Calls.SendAsync(Calculator.Echo, "a").Soon();

        await peer.SendAsync(Notification("notify_hello", "[1]"), Result(1, "\"b\""));

        Assert.Equal("b", await call);
    }

    private static async Task<Task> CallBehindNotificationsAsync(RawPeer peer, int count)
    {
        Task call = peer.Calls.SendAsync(Calculator.Echo, "a").Soon();
        await peer.SendAsync([.. Enumerable.Repeat(Notification("notify_hello", "[1]"), count), Result(1, "\"a\"")]);
        await peer.WaitUntilAllIsReadAsync();
        return call;
    }

    private async Task<string> TimeOutAsync(Task call)
    {
        _clock.Advance(Limit);
        var error = await Assert.ThrowsAsync<TransportException>(() => call);
        Assert.Equal(TransportFault.Timeout, error.Fault);
        return error.Message;
    }

    private RawPeer Connect(JsonRpcOptions options)
    {
        var handlers = new CalculatorHandlers { Calculations = new(_witness) };
        Dispatcher<Calculator> served = handlers.ToDispatcher(calculator =>
            calculator.Handle(Calculator.Hello, async (_, _, token) =>
            {
                _witness.Saw("started");
                await _mayEndNotification.WaitAsync(token);
            })
        );
        return new RawPeer(options, served) { Clock = _clock };
    }
}
