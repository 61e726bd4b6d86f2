namespace TeaShop;

internal sealed class Catalog(Database database) : ICatalog
{
    public Product[] List() =>
        [
            .. database.Query("SELECT sku, name, cents, stock FROM products ORDER BY sku", row => new Product(
                row.GetString(0),
                row.GetString(1),
                row.GetInt32(2) / 100m,
                row.GetInt32(3)
            )),
        ];
}
