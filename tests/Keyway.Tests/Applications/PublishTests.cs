using Keyway.Transports;
using Microsoft.Extensions.DependencyInjection;

namespace Keyway.Tests;

public sealed class PublishTests
{
    private readonly Journal _journal = new();

    [Fact]
    public async Task A_value_raises_each_event_of_its_class_its_bases_and_its_interfaces_in_the_schemas_order()
    {
        Dispatcher<Farm> farm = FarmOf(_journal.Add);
        IFact[] collected = [new Born("a"), new Sold("b"), new Born("c")];

        foreach (IFact fact in collected)
        {
            await farm.PublishAsync(fact);
        }

        Assert.Equal("changed(a) born noted changed(b) noted changed(c) born noted", _journal.ToString());
    }

    [Fact]
    public async Task A_struct_reaches_an_event_that_takes_it_as_nullable()
    {
        await FarmOf(_journal.Add).PublishAsync(new Rain(3));

        Assert.Equal("rained(3)", _journal.ToString());
    }

    [Fact]
    public async Task Each_event_passes_the_middleware_with_the_dispatchers_headers()
    {
        Dispatcher<Farm> farm = FarmOf(
            _ => _journal.Add(CallerInfo.Current.Headers["tenant"]),
            setUp => setUp.Use(new Noting(_journal, "m"))
        );

        await farm.WithHeader("tenant", "t").PublishAsync(new Sold("a"));

        Assert.Equal("m(Sold { Name = a }) t /m m(Sold { Name = a }) t /m", _journal.ToString());
    }

    [Fact]
    public async Task One_failure_is_thrown_unchanged_after_the_other_events_ran()
    {
        var failure = new FormatException();
        Dispatcher<Farm> farm = FarmOf(note => _journal.Add(note == "born" ? throw failure : note));

        Assert.Same(
            failure,
            await Assert.ThrowsAsync<FormatException>(async () => await farm.PublishAsync(new Born("a")))
        );
        Assert.Equal("changed(a) noted", _journal.ToString());
    }

    [Fact]
    public async Task Several_failures_are_thrown_together()
    {
        Dispatcher<Farm> farm = FarmOf(note => throw new FormatException(note));

        var error = await Assert.ThrowsAsync<AggregateException>(async () => await farm.PublishAsync(new Born("a")));

        Assert.StartsWith("3 events for Born failed.", error.Message, StringComparison.Ordinal);
        Assert.Equal(["changed(a)", "born", "noted"], error.InnerExceptions.Select(inner => inner.Message));
    }

    [Fact]
    public async Task A_caller_that_cancelled_gets_one_cancellation()
    {
        var cancelled = new CancellationToken(canceled: true);
        Dispatcher<Farm> farm = FarmOf(_ => cancelled.ThrowIfCancellationRequested());

        await Assert.ThrowsAnyAsync<OperationCanceledException>(async () =>
            await farm.PublishAsync(new Born("a"), cancelled)
        );
    }

    [Fact]
    public async Task A_value_that_no_event_takes_is_an_error_that_names_the_remedy()
    {
        Assert.Equal(
            "No event of Farm takes string, so it was not published. "
                + "Declare an event for it, or for a base type, in an [Events] interface.",
            await RefusalOfAsync("the content of an action that is no event")
        );
        Assert.Contains("takes None", await RefusalOfAsync(default(None)), StringComparison.Ordinal);
        Assert.Contains("items one by one", await RefusalOfAsync(new List<IFact>()), StringComparison.Ordinal);
        Assert.Contains("SendAsync", await RefusalOfAsync(new FarmMessage.Diary.Closed()), StringComparison.Ordinal);
        Assert.Equal("", _journal.ToString());
    }

    [Fact]
    public async Task Null_is_refused() =>
        await Assert.ThrowsAsync<ArgumentNullException>(async () => await FarmOf(_journal.Add).PublishAsync(null!));

    [Fact]
    public async Task A_partial_dispatcher_gives_its_fallback_the_events_that_it_does_not_handle()
    {
        List<Message<Farm>> passedOn = [];
        Dispatcher<Farm> farm = Dispatcher.CreatePartial<Farm>(
            (message, _) =>
            {
                passedOn.Add(message);
                return default;
            },
            setUp => setUp.Handle<IAnimalEvents>(Implementation.Of(new Farmer(_journal.Add)))
        );

        await farm.PublishAsync(new Born("a"));

        Assert.Equal("changed(a) born", _journal.ToString());
        Assert.Equal([new FarmMessage.Diary.Noted(new Born("a"))], passedOn);
    }

    [Fact]
    public async Task A_remote_dispatcher_sends_the_event()
    {
        var gate = new Gate<Farm>(FarmOf(_journal.Add), "test");
        Dispatcher<Farm> remote = RemoteDispatcher.Create<Farm>("test", (call, token) =>
            gate.ServeAsync(call.Action.Name, call.Content, new CallerInfo(), token)
        );

        await remote.PublishAsync(new Rain(4));

        Assert.Equal("rained(4)", _journal.ToString());
    }

    [Fact]
    public async Task The_containers_publisher_reaches_each_schema_once_in_the_order_of_registration()
    {
        await using ServiceProvider root = Subscribed(_journal.Add).AddMarket().AddFarm().AddMarket().Build();
        var publisher = root.GetRequiredService<IEventPublisher>();

        await publisher.PublishAsync(new Sold("a"));
        await publisher.PublishAsync(new Rain(1));

        Assert.Equal("offered changed(a) noted rained(1)", _journal.ToString());
    }

    [Fact]
    public async Task A_failure_in_one_schema_does_not_stop_the_next()
    {
        IServiceCollection services = Subscribed(note =>
            _journal.Add(note == "offered" ? throw new FormatException() : note)
        );
        await using ServiceProvider root = services.AddMarket().AddFarm().Build();

        await Assert.ThrowsAsync<FormatException>(async () =>
            await root.GetRequiredService<IEventPublisher>().PublishAsync(new Sold("a"))
        );

        Assert.Equal("changed(a) noted", _journal.ToString());
    }

    [Fact]
    public async Task The_containers_publisher_names_the_schemas_that_it_searched()
    {
        await using ServiceProvider root = new ServiceCollection().AddFarm().AddMarket().Build();
        var publisher = root.GetRequiredService<IEventPublisher>();

        var error = await Assert.ThrowsAsync<InvalidOperationException>(async () => await publisher.PublishAsync(7));

        Assert.StartsWith("No event of Farm or Market takes int", error.Message, StringComparison.Ordinal);
    }

    private async Task<string> RefusalOfAsync(object fact)
    {
        Task publishing = FarmOf(_journal.Add).PublishAsync(fact).AsTask();
        return (await Assert.ThrowsAsync<InvalidOperationException>(() => publishing)).Message;
    }

    private static Dispatcher<Farm> FarmOf(Action<string> note, Action<DispatcherBuilder<Farm>>? configure = null)
    {
        var farmer = new Farmer(note);
        return new FarmHandlers { AnimalEvents = [farmer], DiaryEvents = [farmer] }.ToDispatcher(configure);
    }

    private static IServiceCollection Subscribed(Action<string> note)
    {
        return new ServiceCollection()
            .AddScoped<IAnimalEvents>(_ => new Farmer(note))
            .AddScoped<IDiaryEvents>(_ => new Farmer(note))
            .AddScoped<IMarketEvents>(_ => new Farmer(note));
    }
}
