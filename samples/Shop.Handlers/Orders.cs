using Keyway;
using Microsoft.Data.Sqlite;

namespace TeaShop;

internal sealed class Orders(Database database, Dispatcher<Shop> shop) : IOrders
{
    public async Task<Order> Create(NewOrder order, CancellationToken cancellation)
    {
        Order placed = Place(order);
        await shop.SendAsync(Shop.Orders.Placed, placed, cancellation);
        return placed;
    }

    public Order Get(int id) =>
        database.Query("SELECT * FROM orders WHERE id = $0", Read, id).FirstOrDefault()
        ?? throw new FailureException(Failures.NotFound, $"There is no order {id}.");

    public OrderPage List(OrderQuery query)
    {
        List<Order> orders = database.Query(
            "SELECT * FROM orders WHERE id > $0 ORDER BY id LIMIT $1",
            Read,
            query.After,
            query.Size + 1
        );
        return new(
            [.. orders.Take(query.Size)],
            orders.Count > query.Size ? new ShopMessage.Orders.List(query with { After = orders[^2].Id }) : null
        );
    }

    private Order Place(NewOrder order)
    {
        using SqliteTransaction transaction = database.BeginTransaction();
        if (
            database.Query(
                "SELECT stock, cents FROM products WHERE sku = $0",
                row => (row.GetInt32(0), row.GetInt32(1)),
                order.Sku
            )
            is not [var (stock, cents)]
        )
        {
            throw new FailureException(Failures.NotFound, "The shop does not sell that.");
        }

        if (stock < order.Quantity)
        {
            throw new FailureException<OutOfStock>(
                Failures.OutOfStock,
                $"Only {stock} tins are left.",
                new(order.Sku, stock)
            );
        }

        database.Execute("UPDATE products SET stock = stock - $1 WHERE sku = $0", order.Sku, order.Quantity);
        Order placed = database.Query(
            "INSERT INTO orders VALUES (NULL, $0, $1, $2) RETURNING *",
            Read,
            order.Sku,
            order.Quantity,
            cents * order.Quantity
        )[0];
        transaction.Commit();
        return placed;
    }

    private static Order Read(SqliteDataReader row) =>
        new(row.GetInt32(0), row.GetString(1), row.GetInt32(2), row.GetInt32(3) / 100m);
}
