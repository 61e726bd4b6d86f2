using System.Text.Json.Serialization;

namespace Keyway.Tests;

[Schema]
public sealed partial class Shop;

public sealed record NewOrder(string Sku, int Quantity, string? Note = null);

public sealed record Order(int Id, string Sku, Order? Parent = null);

public sealed record Page(int[] Items, int? NextNumber, Message<Shop, Page>? Next = null);

public sealed record Basket(
    List<NewOrder> Lines,
    string? Coupon,
    Dictionary<string, string[]>? Tags = null,
    List<string?>? Notes = null
);

public readonly record struct Money(string Currency, decimal Amount);

public sealed record Tagged(string? Type, string? Action);

public sealed record Positive(int Value)
{
    public int Value { get; } =
        Value > 0
            ? Value
            : throw (
                Value == 0 ? new ArgumentException("It must be positive.") : new InvalidOperationException("A secret.")
            );
}

[JsonDerivedType(typeof(Card), "card")]
public abstract record Payment;

public sealed record Card(string Number, DateOnly Expires) : Payment;

[Path<Shop>("orders")]
public sealed class Orders
{
    public List<object?> Calls { get; } = [];

    [Next<Orders>(nameof(Get), From = nameof(Order.Id))]
    [Next<Orders>(nameof(Get), From = "Parent.Id", Name = "Parent")]
    public async Task<Order> CreateAsync(NewOrder order, CancellationToken cancellation)
    {
        await Task.Yield();
        cancellation.ThrowIfCancellationRequested();
        Calls.Add(order);
        return new Order(7, order.Sku);
    }

    public Order Get(int id) => id >= 0 ? new(id, "tea") : throw new KeyNotFoundException();

    [Method("count_all")]
    public int Count() => Calls.Count;

    [Next<Orders>(nameof(List), From = nameof(Page.NextNumber))]
    public Page List(int page) =>
        page < 3 ? new([page], page + 1, new ShopMessage.Orders.List(page + 1)) : new([page], null);

    public async ValueTask Fill(Basket basket)
    {
        await Task.Yield();
        Calls.Add(basket);
    }

    public Task Clear() => Task.Run(Calls.Clear);
}

[Path<Shop>]
public static class Root
{
    public static void Push(Tagged content) => _ = content;

    [Method("orders")]
    public static void AnyOrder(Tagged content) => _ = content;

    public static string? Note(string? text) => text;

    public static int Sum(int[] numbers) => numbers.Sum();

    public static void Names(string[] names) => _ = names;

    public static void Pair((int Id, string Name) pair) => _ = pair;

    public static void Check(Positive content) => _ = content;

    public static void Refund(Money money) => _ = money;

    public static void Pay(Payment payment) => _ = payment;

    public static void Forward(Message<Shop> message) => _ = message;
}
