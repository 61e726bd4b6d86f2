using Microsoft.Extensions.DependencyInjection;

namespace Keyway.Tests;

public sealed class StreamTests : OfficeTests
{
    [Fact]
    public async Task A_stream_is_enumerated_by_key_or_by_message()
    {
        Dispatcher<Office> office = Table().ToDispatcher();
        Assert.Equal([1, 2, 3], await office.SendAsync(Office.Desk.Count, 3).ToListAsync());
        Assert.Equal([1, 2], await office.SendAsync(Office.Desk.Count, 2).ToListAsync());
        Assert.Equal([1], await office.SendAsync(new OfficeMessage.Desk.Count(1)).ToListAsync());
        Assert.Single(await office.SendAsync(Office.Desk.Later).ToListAsync());
        Assert.Single(await office.SendAsync(Office.Desk.Later).ToListAsync());
    }

    [Theory]
    [InlineData(false, false)]
    [InlineData(false, true)]
    [InlineData(true, false)]
    [InlineData(true, true)]
    public async Task Either_token_stops_it(bool inContainer, bool atEnumeration)
    {
        await using ServiceProvider root = Container();
        Dispatcher<Office> office = inContainer ? In(root) : Table().ToDispatcher();
        await office.SendAsync(Office.Desk.Count, 1).ToListAsync();
        using var stop = new CancellationTokenSource();
        int last = 0;
        await Assert.ThrowsAnyAsync<OperationCanceledException>(async () =>
        {
            await foreach (
                int item in office
                    .SendAsync(Office.Desk.Count, 1000, atEnumeration ? default : stop.Token)
                    .WithCancellation(atEnumeration ? stop.Token : default)
            )
            {
                last = item;
                await stop.CancelAsync();
            }
        });
        Assert.Equal(1, last);
    }

    [Fact]
    public async Task Its_own_scope_lasts_exactly_as_long_as_it_is_enumerated()
    {
        await using ServiceProvider root = Container();
        _ = In(root).SendAsync(Office.Desk.Count, 3);
        Assert.Equal("", Journal.ToString());
        await foreach (int item in In(root).SendAsync(Office.Desk.Count, 1000).Take(2))
        {
            Journal.Add($"{item}");
        }

        await Assert.ThrowsAsync<ArgumentOutOfRangeException>(async () =>
            await In(root).SendAsync(Office.Desk.Count, -1).ToListAsync()
        );
        Assert.Equal("desk 1 2 disposed desk disposed", Journal.ToString());
    }

    [Fact]
    public async Task Middleware_guards_its_opening_and_may_wrap_its_items()
    {
        await using ServiceProvider root = Container(office => office.Use<Noting>().Use(new FirstTwo()));
        Assert.Equal([1, 2], await In(root).SendAsync(Office.Desk.Count, 9).ToListAsync());
        Assert.Equal("scoped(9) desk /scoped disposed", Journal.ToString());
    }

    [Theory]
    [InlineData(ServiceLifetime.Singleton)]
    [InlineData(ServiceLifetime.Scoped)]
    public async Task Middleware_that_wraps_items_keeps_its_checks(ServiceLifetime lifetime)
    {
        await using ServiceProvider root = Container(
            office => office.Use<FirstTwo>(),
            services => services.Add(new(typeof(FirstTwo), typeof(FirstTwo), lifetime))
        );
        await Assert.ThrowsAsync<RefusedException>(async () =>
            await In(root).SendAsync(Office.Desk.Count, 13).ToListAsync()
        );
        Assert.Equal([1, 2], await In(root).SendAsync(Office.Desk.Count, 9).ToListAsync());
    }

    private sealed class FirstTwo : IActionMiddleware
    {
        public ValueTask<TResult> InvokeAsync<TContent, TResult>(Call<TContent, TResult> call) =>
            call.Content is 13
                ? throw new RefusedException(RefusalReason.Forbidden, "Not that many.")
                : call.NextAsync();

        public async ValueTask<IAsyncEnumerable<TItem>> InvokeStreamAsync<TContent, TItem>(
            Call<TContent, IAsyncEnumerable<TItem>> call
        ) => (await call.NextAsync()).Take(2);
    }
}
