namespace Keyway.Generator.Tests;

/// <summary>A contracts assembly, two handler assemblies with internal classes, and a host.</summary>
public sealed class CompletenessTests
{
    private static readonly Build Contracts = Build
        .Of(
            """
            [Schema] public sealed partial class Shop;
            [Path<Shop>("orders")] public interface IOrders { int Count(); }
            [Path<Shop>("billing")] public interface IBilling { int Total(); }
            [Path<Shop>("orders"), Events] public interface IOrderEvents { void Placed(List<string> log); }
            """
        )
        .AssertClean();

    private static readonly Build OrdersModule = Build
        .Of(
            """
            internal sealed class Orders : IOrders { public int Count() => 1; }
            public static class OrdersModule { public static IImplementation<IOrders> Orders => Implementation.Of<Orders>(); }
            """,
            Contracts
        )
        .AssertClean();

    private static readonly Build BillingModule = Build
        .Of(
            """
            using Microsoft.Extensions.DependencyInjection;
            internal sealed class Billing : IBilling, IOrderEvents { public int Total() => 2; public void Placed(List<string> log) => log.Add("billed"); }
            public static class BillingModule
            {
                public static IImplementation<IBilling> AddBilling(this IServiceCollection services) { services.AddScoped<IOrderEvents, Billing>(); return Implementation.Of<Billing>(); }
            }
            """,
            Contracts,
            OrdersModule
        )
        .AssertClean();

    [Fact]
    public async Task A_complete_host_runs() =>
        Assert.Equal(
            "1 2 billed",
            await Host(
                    """
                    services.AddShop(new() { Orders = OrdersModule.Orders, Billing = services.AddBilling() });
                    var shop = services.BuildServiceProvider(validateScopes: true).GetRequiredService<Dispatcher<Shop>>();
                    List<string> log = [];
                    await shop.SendAsync(Shop.Orders.Placed, log);
                    return $"{await shop.SendAsync(Shop.Orders.Count)} {await shop.SendAsync(Shop.Billing.Total)} {log.Single()}";
                    """
                )
                .RunAsync()
        );

    [Theory]
    [InlineData("services.AddShop(new() { Orders = OrdersModule.Orders });", "CS9035", "ShopImplementations.Billing")]
    [InlineData("services.AddShop();", "CS7036", "implementations")]
    [InlineData(
        "services.AddShop(new() { Orders = OrdersModule.Orders, Billing = OrdersModule.Orders });",
        "CS0266",
        "IBilling"
    )]
    public void A_path_without_an_implementation_fails_the_hosts_build(string statement, string id, string message) =>
        Host($"return {statement} // here").AssertOnly(id, message);

    private static Build Host(string statements) =>
        Build.Program(
            "using Microsoft.Extensions.DependencyInjection;",
            "var services = new ServiceCollection();\n" + statements,
            Contracts,
            OrdersModule,
            BillingModule
        );
}
