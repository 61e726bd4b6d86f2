using System.ComponentModel.DataAnnotations;
using Keyway;

namespace TeaShop;

/// <summary>Placing and finding orders.</summary>
[Path<Shop>("orders")]
public interface IOrders
{
    /// <summary>Places an order, and takes it out of stock.</summary>
    [Http("POST", "/orders", Status = 201)]
    [Next<IOrders>(nameof(Get), From = nameof(Order.Id))]
    [Next<IShipping>(nameof(IShipping.Track), From = nameof(Order.Id), Name = "Track")]
    [Failure<OutOfStock>(Failures.OutOfStock, Status = 409)]
    [Failure(Failures.NotFound, Status = 404)]
    Task<Order> Create(NewOrder order, CancellationToken cancellation);

    /// <summary>Finds an order by its number.</summary>
    [Http("GET", "/orders/{id}")]
    [Failure(Failures.NotFound, Status = 404)]
    Order Get(int id);

    /// <summary>Lists orders, oldest first, a page at a time.</summary>
    [Http("GET", "/orders")]
    OrderPage List(OrderQuery query);
}

/// <summary>What happens to orders.</summary>
[Path<Shop>("orders")]
[Events]
[InProcess]
public interface IOrderEvents
{
    /// <summary>An order has been placed.</summary>
    void Placed(Order order);
}

/// <summary>The codes of the shop's deliberate failures.</summary>
public static class Failures
{
    public const string NotFound = "not_found";
    public const string OutOfStock = "out_of_stock";
}

/// <summary>What a customer asks for.</summary>
/// <param name="Sku">The product.</param>
/// <param name="Quantity">How many tins.</param>
public sealed record NewOrder([Required] string Sku, [Range(1, 100)] int Quantity);

/// <summary>An order that the shop has accepted.</summary>
public sealed record Order(int Id, string Sku, int Quantity, decimal Total);

/// <summary>Which page of orders to list.</summary>
/// <param name="After">The number of the last order on the page before.</param>
/// <param name="Size">How many orders a page has.</param>
public sealed record OrderQuery(int After = 0, [Range(1, 100)] int Size = 20);

/// <summary>Some orders.</summary>
/// <param name="Orders">Those on this page.</param>
/// <param name="Next">The message that asks for the next page, if there is one.</param>
public sealed record OrderPage(Order[] Orders, Message<Shop, OrderPage>? Next);

/// <summary>Why an order could not be filled.</summary>
/// <param name="Sku">The product.</param>
/// <param name="Available">How many tins are left.</param>
public sealed record OutOfStock(string Sku, int Available);
