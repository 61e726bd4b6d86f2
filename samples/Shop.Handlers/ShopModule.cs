using Keyway;
using Microsoft.Data.Sqlite;
using Microsoft.Extensions.DependencyInjection;

namespace TeaShop;

/// <summary>All that this assembly shows of itself. The handlers are internal.</summary>
public static class ShopModule
{
    public static IImplementation<ICatalog> Catalog { get; } = Implementation.Of<Catalog>();

    public static IImplementation<IOrders> Orders { get; } = Implementation.Of<Orders>();

    public static IImplementation<IShipping> Shipping { get; } = Implementation.Of<Shipping>();

    /// <summary>
    /// Registers what the handlers need, and the module's subscribers. The file is created if it is missing.
    /// </summary>
    public static IServiceCollection AddShopModule(this IServiceCollection services, string databaseFile)
    {
        string connection = new SqliteConnectionStringBuilder { DataSource = databaseFile }.ToString();
        using (var database = new Database(connection))
        {
            database.CreateIfMissing();
        }

        return services.AddScoped(_ => new Database(connection)).AddScoped<IOrderEvents, Shipping>();
    }
}
