using Keyway;

namespace TeaShop;

/// <summary>What the shop sells.</summary>
[Path<Shop>("catalog")]
public interface ICatalog
{
    /// <summary>Lists the products, with what is left of each.</summary>
    [Http("GET", "/products")]
    Product[] List();
}

/// <summary>A kind of tea.</summary>
/// <param name="Sku">What to order it by.</param>
/// <param name="Name">What it is called.</param>
/// <param name="Price">The price of one tin.</param>
/// <param name="Stock">How many tins are left.</param>
public sealed record Product(string Sku, string Name, decimal Price, int Stock);
