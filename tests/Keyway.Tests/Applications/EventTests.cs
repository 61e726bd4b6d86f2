using Microsoft.Extensions.DependencyInjection;

namespace Keyway.Tests;

public sealed class EventTests : OfficeTests
{
    [Fact]
    public async Task An_event_with_no_subscriber_is_not_an_error()
    {
        await using ServiceProvider root = Container(office => office.Use(new Noting(Journal, "sent")));
        await In(root).SendAsync(Office.News.Posted, "a");
        await Table()
            .ToDispatcher(office => office.Use(new Noting(Journal, "sent")))
            .SendAsync(Office.News.Posted, "b");
        Assert.Equal("sent(a) /sent sent(b) /sent", Journal.ToString());
    }

    [Fact]
    public async Task Subscribers_run_one_by_one_in_the_order_of_registration()
    {
        await using ServiceProvider root = Container(then: services =>
            services.AddScoped<INews>(_ => Slow("1")).AddSingleton<INews>(Slow("2")).AddTransient<INews>(_ => Slow("3"))
        );
        await In(root).SendAsync(Office.News.Posted, "a");
        Assert.Equal("1:a /1 2:a /2 3:a /3", Journal.ToString());
    }

    [Fact]
    public async Task Concurrent_subscribers_all_start_before_any_ends()
    {
        var gate = new TaskCompletionSource();
        OfficeHandlers table = Table();
        table.Alarms =
        [
            .. Enumerable
                .Range(1, 3)
                .Select(i => new Subscriber(_ =>
                {
                    Journal.Add($"{i}");
                    return gate.Task;
                })),
        ];
        ValueTask sending = table.ToDispatcher().SendAsync(Office.News.Raised);
        Assert.Equal(("1 2 3", false), (Journal.ToString(), sending.IsCompleted));
        gate.SetResult();
        await sending;
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task One_failure_hides_no_other(bool concurrent)
    {
        Subscriber[] subscribers =
        [
            new(_ => throw new FormatException()),
            Slow("2"),
            new(async _ => await Task.Run(() => throw new TimeoutException())),
        ];
        OfficeHandlers table = Table();
        (table.News, table.Alarms) = (subscribers, subscribers);
        Message<Office> message = concurrent ? new OfficeMessage.News.Raised() : new OfficeMessage.News.Posted("alarm");
        var error = await Assert.ThrowsAsync<AggregateException>(async () =>
            await table.ToDispatcher().SendAsync(message)
        );
        Assert.Equal(
            [typeof(FormatException), typeof(TimeoutException)],
            error.InnerExceptions.Select(inner => inner.GetType())
        );
        Assert.Equal("2:alarm /2", Journal.ToString());
    }

    [Fact]
    public async Task A_single_failure_passes_unchanged_after_the_others_ran()
    {
        var failure = new FormatException();
        OfficeHandlers table = Table();
        table.News = [new Subscriber(_ => throw failure), Slow("2")];
        Assert.Same(
            failure,
            await Assert.ThrowsAsync<FormatException>(async () =>
                await table.ToDispatcher().SendAsync(Office.News.Posted, "a")
            )
        );
        Assert.Equal("2:a /2", Journal.ToString());
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_handler_for_the_interface_takes_the_place_of_all_subscribers(bool byFactory)
    {
        await using ServiceProvider root = Container(
            office =>
                office.Handle<INews>(
                    byFactory ? Implementation.From(_ => Slow("fake")) : Implementation.Of(Slow("fake"))
                ),
            services => services.AddScoped<INews>(_ => Slow("real"))
        );
        await In(root).SendAsync(Office.News.Posted, "a");
        Assert.Equal("fake:a /fake", Journal.ToString());
    }

    private Subscriber Slow(string name) =>
        new(async text =>
        {
            Journal.Add($"{name}:{text}");
            await Task.Yield();
            Journal.Add($"/{name}");
        });
}
