using System.Diagnostics;
using System.Net.ServerSentEvents;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;

namespace Keyway.Transport.Tests;

/// <summary>What a caller sees, wherever the handlers are. Each transport runs all of it unchanged.</summary>
public abstract class Behaviour : IAsyncLifetime
{
    private readonly Stack<IAsyncDisposable> _owned = [];

    protected Dispatcher<Bank> Client { get; private set; } = null!;

    protected Witness Witness { get; } = new();

    protected LogBook Log { get; } = new();

    public async ValueTask InitializeAsync() =>
        Client = await ConnectAsync(bank =>
            bank.Use(Bank.Accounts.Echo, call =>
                call.NextAsync(call.Content == "swap" ? "swapped" : call.Content, call.CancellationToken)
            )
        );

    public async ValueTask DisposeAsync()
    {
        while (_owned.TryPop(out IAsyncDisposable? resource))
        {
            await resource.DisposeAsync().Soon();
        }

        GC.SuppressFinalize(this);
    }

    [Theory]
    [InlineData("plain")]
    [InlineData("")]
    [InlineData("\"quoted\"\r\n thé 😀 <b>")]
    [InlineData(null)]
    public async Task Text_comes_back_as_it_was_sent(string? text) =>
        Assert.Equal(text, await Client.SendAsync(Bank.Accounts.Echo, text).Soon());

    [Fact]
    public async Task Items_with_ids_come_back_whole()
    {
        var account = new Account(7, "Owner", 5);
        SseItem<Account>[] expected =
        [
            new(account, "error") { EventId = "001", ReconnectionInterval = TimeSpan.FromSeconds(2) },
            new(account),
        ];

        Assert.Equal(expected, await Client.SendAsync(Bank.Accounts.Follow, new("00", "error")).ToListAsync().Soon());
    }

    [Fact]
    public async Task Results_of_every_shape_come_back()
    {
        Assert.Equal(
            new Account(7, "Owner", 2.50m),
            await Client.SendAsync(Bank.Accounts.Open, new NewAccount("Owner", 2.50m)).Soon()
        );
        Assert.Equal(
            (0, 5, 6),
            (
                await Client.SendAsync(Bank.Accounts.Sum, []),
                await Client.SendAsync(Bank.Accounts.Sum, [5]),
                await Client.SendAsync(Bank.Accounts.Sum, [1, 2, 3])
            )
        );
        Assert.Null(await Client.SendAsync((Message<Bank>)new BankMessage.Accounts.Withdraw(1)).Soon());
        Assert.Equal("withdrawn", await Witness.NextAsync());

        string large = new('é', 100_000);
        Assert.Equal(large, await Client.SendAsync(Bank.Accounts.Echo, large).Soon());
    }

    [Fact]
    public async Task Several_arguments_each_reach_their_parameter()
    {
        Assert.Equal("1>2 rent", await Client.SendAsync(Bank.Accounts.Transfer, new(1, 2, "rent")).Soon());
        Assert.Equal("1>2 none", await Client.SendAsync(Bank.Accounts.Transfer, new(to: 2, from: 1)).Soon());
        Assert.Equal("1>2 null", await Client.SendAsync(Bank.Accounts.Transfer, new(1, 2, note: null)).Soon());
        Assert.Equal("7 2.5 trip 30", await Client.SendAsync(Bank.Accounts.Limit, new(7, 2.5m, "trip")).Soon());
        Assert.Equal("Owner", await Client.SendAsync(Bank.Accounts.Rename, new(new Account(7, "Owner", 5))).Soon());
    }

    [Fact]
    public async Task A_rule_on_one_of_several_parameters_refuses_the_call()
    {
        var invalid = await Assert.ThrowsAsync<InvalidContentException>(() =>
            Client.SendAsync(Bank.Accounts.Transfer, new(from: 1, to: 10)).Soon()
        );

        Assert.Equal(["to"], invalid.Errors.Keys);
    }

    [Fact]
    public async Task A_call_with_no_content_gets_the_defaults()
    {
        Assert.Equal("all 1", await Client.SendAsync(Bank.Accounts.Search).Soon());
        Assert.Equal("all 2", await Client.SendAsync(Bank.Accounts.Search, new(page: 2)).Soon());
        Assert.Equal("you", await Client.SendAsync(Bank.Accounts.Greet).Soon());
    }

    [Fact]
    public virtual async Task A_null_content_is_passed_on() =>
        Assert.Equal("null", await Client.SendAsync(Bank.Accounts.Greet, null).Soon());

    [Fact]
    public async Task Many_calls_at_once_each_get_their_own_result() =>
        Assert.Equal(
            Enumerable.Range(0, 200),
            await Task.WhenAll(Enumerable.Range(0, 200).Select(i => Client.SendAsync(Bank.Accounts.Sum, [i]).AsTask()))
                .Soon()
        );

    [Fact]
    public async Task Links_and_carried_messages_are_followed()
    {
        Account account = await Client.SendAsync(Bank.Accounts.Open, new NewAccount("Owner", 5)).Soon();
        Assert.Equal(account, await Client.SendAsync(Bank.Accounts.Open.NextFrom(account)).Soon());

        Statement second = await Client.SendAsync((await Client.SendAsync(Bank.Accounts.List, 1).Soon()).Next!).Soon();
        Assert.Equal(new Statement(3, null), await Client.SendAsync(second.Next!).Soon());
    }

    [Fact]
    public async Task Failures_keep_their_code_message_and_details()
    {
        var plain = await Assert.ThrowsAsync<FailureException>(() => Client.SendAsync(Bank.Accounts.Get, 1).Soon());
        Assert.Equal(("not_found", "There is no account 1."), (plain.Code, plain.Message));

        var typed = await Assert.ThrowsAsync<FailureException<Shortfall>>(() =>
            Client.SendAsync(Bank.Accounts.Withdraw, 8).Soon()
        );
        Assert.Equal(("overdrawn", "Not enough.", new Shortfall(3)), (typed.Code, typed.Message, typed.Details));
    }

    [Theory]
    [InlineData(RefusalReason.Forbidden)]
    [InlineData(RefusalReason.Unauthenticated)]
    [InlineData(RefusalReason.Busy)]
    [InlineData(RefusalReason.TooLarge)]
    public async Task Refusals_keep_their_reason(RefusalReason reason)
    {
        var refused = await Assert.ThrowsAsync<RefusedException>(() =>
            Client.SendAsync(Bank.Accounts.Refuse, reason).Soon()
        );
        Assert.Equal((reason, "Not now."), (refused.Reason, refused.Message));
    }

    [Fact]
    public async Task Validation_gives_errors_by_field()
    {
        var invalid = await Assert.ThrowsAsync<InvalidContentException>(() =>
            Client.SendAsync(Bank.Accounts.Open, new NewAccount("x", -1)).Soon()
        );
        Assert.Same(Bank.Accounts.Open, invalid.Action);
        Assert.Equal(["owner", "deposit"], invalid.Errors.Keys);
        Assert.Equal(["The field Deposit must be between 0 and 1000."], invalid.Errors["deposit"]);
    }

    [Fact]
    public async Task Cancelling_releases_the_caller_and_reaches_the_handler()
    {
        using var cancellation = new CancellationTokenSource();
        Task call = Client.SendAsync(Bank.Accounts.Wait, cancellation.Token).Soon();
        Assert.Equal("waiting", await Witness.NextAsync());
        await cancellation.CancelAsync();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => call);
        Assert.Equal("cancelled", await Witness.NextAsync());
        Assert.Equal("on", await Client.SendAsync(Bank.Accounts.Echo, "on").Soon());
        Assert.Equal("", Log.Text);
    }

    [Fact]
    public async Task Events_reach_every_subscriber()
    {
        await Client.SendAsync(Bank.Accounts.Closed, new Account(3, "Owner", 0)).Soon();
        Assert.Equal(("closed 3", "closed 3"), (await Witness.NextAsync(), await Witness.NextAsync()));
    }

    [Fact]
    public async Task Each_call_has_its_own_scope() =>
        Assert.NotEqual(
            await Client.SendAsync(Bank.Accounts.Scope).Soon(),
            await Client.SendAsync(Bank.Accounts.Scope).Soon()
        );

    [Fact]
    public async Task The_callers_middleware_runs() =>
        Assert.Equal("swapped", await Client.SendAsync(Bank.Accounts.Echo, "swap").Soon());

    [Fact]
    public async Task The_handler_joins_the_callers_trace()
    {
        using Activity trace = new Activity("caller").Start();
        Assert.Equal(trace.TraceId.ToString(), await Client.SendAsync(Bank.Accounts.Trace).Soon());
    }

    [Fact]
    public async Task A_stream_gives_its_items_and_then_its_end_or_its_failure()
    {
        Account?[] items = [new(1, "line\nbreak", 1), null];
        Assert.Equal(items, await Client.SendAsync(Bank.Accounts.Watch, "well").ToListAsync().Soon());

        List<Account?> seen = [];
        var failure = await Assert.ThrowsAsync<FailureException>(() =>
            Client
                .SendAsync(Bank.Accounts.Watch, "failure")
                .Select(item =>
                {
                    seen.Add(item);
                    return 0;
                })
                .CountAsync()
                .Soon()
        );
        Assert.Equal("closed", failure.Code);
        Assert.Equal(items, seen);
    }

    [Fact]
    public async Task Leaving_or_cancelling_a_stream_ends_its_handler()
    {
        Assert.Equal(1, (await Client.SendAsync(Bank.Accounts.Watch, "never").FirstAsync().Soon())!.Id);
        Assert.Equal("stream ended", await Witness.NextAsync());

        using var cancellation = new CancellationTokenSource();
        await using IAsyncEnumerator<Account?> items = Client
            .SendAsync(Bank.Accounts.Watch, "never", cancellation.Token)
            .GetAsyncEnumerator();
        Assert.True(await items.MoveNextAsync().Soon() && await items.MoveNextAsync().Soon());
        Task<bool> third = items.MoveNextAsync().Soon();
        await cancellation.CancelAsync();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => third);
        Assert.Equal("stream ended", await Witness.NextAsync());
    }

    /// <summary>Starts the handlers, and gives a dispatcher that reaches them.</summary>
    protected abstract Task<Dispatcher<Bank>> ConnectAsync(Action<DispatcherBuilder<Bank>> client);

    protected IServiceCollection AddBank(IServiceCollection services) =>
        services
            .AddLogging(logging => logging.ClearProviders().AddProvider(Log))
            .AddSingleton(Witness)
            .AddScoped<Ledger>()
            .AddScoped<IAccountEvents, Clerk>()
            .AddScoped<IAccountEvents, Clerk>()
            .AddBank(bank => bank.UseValidation());

    protected Dispatcher<Bank> BuildBank() =>
        Own(AddBank(new ServiceCollection()).BuildServiceProvider(validateScopes: true))
            .GetRequiredService<Dispatcher<Bank>>();

    protected T Own<T>(T resource)
        where T : IAsyncDisposable
    {
        _owned.Push(resource);
        return resource;
    }
}
