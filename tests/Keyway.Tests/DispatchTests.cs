namespace Keyway.Tests;

public sealed class DispatchTests
{
    private readonly Orders _orders = new();
    private readonly Dispatcher<Shop> _shop;

    public DispatchTests() => _shop = new ShopHandlers { Orders = _orders }.ToDispatcher();

    [Fact]
    public async Task A_link_takes_its_content_from_the_result()
    {
        Order order = await _shop.SendAsync(Shop.Orders.Create, new NewOrder("tea", 2));
        Assert.Same(Shop.Orders.Get, Shop.Orders.Create.Next);
        Assert.Equal(order, await _shop.SendAsync(Shop.Orders.Create.NextFrom(order)));
        Assert.Null(Shop.Orders.Create.ParentFrom(order));
        Assert.Equal(
            new ShopMessage.Orders.Get(3),
            Shop.Orders.Create.ParentFrom(order with { Parent = new(3, "pot") })
        );
    }

    [Fact]
    public async Task A_nullable_link_ends_a_loop_over_pages()
    {
        var seen = new List<int>();
        for (ShopMessage.Orders.List? next = new(1); next is not null; )
        {
            Page page = await _shop.SendAsync(next);
            seen.AddRange(page.Items);
            next = Shop.Orders.List.NextFrom(page);
        }

        Assert.Equal([1, 2, 3], seen);
    }

    [Fact]
    public async Task An_action_that_returns_nothing_is_awaited_to_its_end()
    {
        ValueTask filling = _shop.SendAsync(Shop.Orders.Fill, new Basket([], null));
        await filling;
        Assert.Equal(1, await _shop.SendAsync(Shop.Orders.Count));
        Message<Shop> clear = new ShopMessage.Orders.Clear();
        Assert.Null(await _shop.SendAsync(clear));
        Assert.Empty(_orders.Calls);
    }

    [Fact]
    public async Task The_token_reaches_the_handler_and_its_exceptions_pass_unchanged()
    {
        await Assert.ThrowsAsync<OperationCanceledException>(async () =>
            await _shop.SendAsync(Shop.Orders.Create, new NewOrder("tea", 1), new CancellationToken(canceled: true))
        );
        await Assert.ThrowsAsync<KeyNotFoundException>(async () => await _shop.SendAsync(Shop.Orders.Get, -1));
    }

    [Fact]
    public void A_null_handler_is_refused_when_the_dispatcher_is_made() =>
        Assert.Contains(
            "null for Orders",
            Assert.Throws<InvalidOperationException>(() => new ShopHandlers { Orders = null! }.ToDispatcher()).Message,
            StringComparison.Ordinal
        );

    [Fact]
    public async Task A_handler_in_a_table_can_take_its_own_dispatcher()
    {
        int calls = 0;
        Dispatcher<Relay> relay = RelayHandlers.CreateDispatcher(
            relay => new() { Runners = new(relay) },
            relay => relay.Use(Relay.Pass, call =>
                {
                    calls++;
                    return call.NextAsync();
                })
        );
        Assert.Equal(("3 2 1 done", 4), (await relay.SendAsync(Relay.Pass, 3), calls));
    }

    [Fact]
    public void A_call_before_the_table_is_complete_is_refused() =>
        Assert.StartsWith(
            "pass was called while the handler table was still being made.",
            Assert
                .Throws<InvalidOperationException>(() =>
                    RelayHandlers.CreateDispatcher(relay =>
                    {
                        _ = relay.SendAsync(Relay.Pass, 0).AsTask();
                        return new() { Runners = new(relay) };
                    })
                )
                .Message,
            StringComparison.Ordinal
        );

    [Fact]
    public async Task A_call_by_key_allocates_nothing()
    {
        int[] numbers = [1, 2];
        var tagged = new Tagged(null, null);
        long allocated = 0;
        for (int round = 0; round < 2; round++)
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            ValueTask<int> sum = _shop.SendAsync(Shop.Sum, numbers);
            ValueTask<int> count = _shop.SendAsync(Shop.Orders.Count);
            ValueTask push = _shop.SendAsync(Shop.Push, tagged);
            allocated = GC.GetAllocatedBytesForCurrentThread() - before;
            await push;
            Assert.Equal(3, await sum + await count);
        }

        Assert.Equal(0, allocated);
    }

    [Fact]
    public void Messages_have_value_equality()
    {
        Assert.True(new ShopMessage.Orders.Create(new("tea", 1)) == new ShopMessage.Orders.Create(new("tea", 1)));
        Assert.True(new ShopMessage.Orders.Get(1) != new ShopMessage.Orders.Get(2));
        Assert.True(new ShopMessage.Push(new("a", "b")) != new ShopMessage.AnyOrder(new("a", "b")));
        Assert.Equal(
            3,
            new HashSet<Message<Shop>>
            {
                new ShopMessage.Sum([1, 2]),
                new ShopMessage.Sum([1, 2]),
                new ShopMessage.Sum([1, 3]),
                new ShopMessage.Orders.Count(),
                new ShopMessage.Orders.Count(),
            }.Count
        );
        Assert.Equal(
            "orders.get(7) orders.count_all()",
            $"{new ShopMessage.Orders.Get(7)} {new ShopMessage.Orders.Count()}"
        );
    }

    [Fact]
    public void Metadata_lists_names_types_and_links()
    {
        SchemaInfo<Shop> schema = SchemaInfo.Of<Shop>();
        Assert.Equal(
            ["create", "get", "count_all", "list", "fill", "clear"],
            schema.Actions.Where(action => action.Path == "orders").Select(action => action.Method)
        );

        ActionInfo create = schema.Find("orders.create")!;
        Assert.Same(Shop.Orders.Create, create);
        Assert.Equal(
            (typeof(NewOrder), typeof(Order), typeof(Orders)),
            (create.ContentType, create.ResultType, create.PathType)
        );
        Assert.Equal(
            [("Next", "orders.get", "Id"), ("Parent", "orders.get", "Parent.Id")],
            create.Links.Select(link => (link.Name, link.Target.Name, link.From!))
        );
        Assert.Equal((null, null), (Shop.Orders.Clear.ContentType, Shop.Orders.Clear.ResultType));
        Assert.Null(schema.Find("Orders.Create"));
    }
}

[Schema]
public sealed partial class Relay;

[Path<Relay>]
public sealed class Runners(Dispatcher<Relay> relay)
{
    public async Task<string> Pass(int left) =>
        left == 0 ? "done" : $"{left} {await relay.SendAsync(Relay.Pass, left - 1)}";
}
