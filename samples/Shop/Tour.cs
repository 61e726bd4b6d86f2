using Keyway;

namespace TeaShop;

/// <summary>A customer's visit. It cannot tell where the handlers are.</summary>
internal static class Tour
{
    public static async Task RunAsync(Dispatcher<Shop> shop)
    {
        Order order = await shop.SendAsync(Shop.Orders.Create, new NewOrder("sencha", 2));
        Console.WriteLine($"Placed order {order.Id}.");

        Order found = await shop.SendAsync(Shop.Orders.Create.NextFrom(order));
        Console.WriteLine($"It is for {found.Quantity} tins of {found.Sku}.");

        await foreach (ParcelUpdate update in shop.SendAsync(Shop.Orders.Create.TrackFrom(order)))
        {
            Console.WriteLine($"The parcel is {update.Stage}.");
        }

        try
        {
            await shop.SendAsync(Shop.Orders.Create, new NewOrder("silver-needle", 50));
        }
        catch (FailureException<OutOfStock> failure)
        {
            Console.WriteLine($"Out of stock: {failure.Details.Available} tins of {failure.Details.Sku} are left.");
        }

        try
        {
            await shop.SendAsync(Shop.Orders.Create, new NewOrder("assam", 0));
        }
        catch (InvalidContentException invalid)
        {
            Console.WriteLine($"Invalid: {invalid.Errors["quantity"][0]}");
        }
    }
}
