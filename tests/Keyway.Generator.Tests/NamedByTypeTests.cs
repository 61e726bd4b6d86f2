namespace Keyway.Generator.Tests;

/// <summary>[Method] on a path type names its one action, so handlers can inherit one method.</summary>
public sealed class NamedByTypeTests
{
    private const string Base = """
        [Schema] public sealed partial class Shop;
        public abstract class Handler<TContent>
        {
            public string Handle(TContent content) => $"{GetType().Name} {content}";
        }

        """;

    [Fact]
    public async Task Handlers_that_inherit_one_method_get_their_own_keys_and_names()
    {
        const string Handlers = """
            [Path<Shop>("orders"), Method("create")] public sealed class CreateOrder : Handler<string>;
            [Path<Shop>("orders"), Method("cancel_all")] public sealed class CancelOrders : Handler<int>;
            """;
        const string Statements = """
            var shop = new ShopHandlers { CreateOrder = new(), CancelOrders = new() }.ToDispatcher();
            string created = await shop.SendAsync(Shop.Orders.Create, "tea");
            string cancelled = await shop.SendAsync(new ShopMessage.Orders.CancelAll(7));
            return $"{created}, {cancelled}, {Shop.Orders.Create}, {Shop.Orders.CancelAll}";
            """;

        Assert.Equal(
            "CreateOrder tea, CancelOrders 7, orders.create, orders.cancel_all",
            await Build.Program(Base + Handlers, Statements).RunAsync()
        );
    }

    [Fact]
    public void Without_it_the_error_names_the_remedy()
    {
        const string Handlers = """
            [Path<Shop>("orders")] public sealed class A : Handler<string>;
            [Path<Shop>("orders")] public sealed class B : Handler<int>; // here
            """;

        Build.Of(Base + Handlers).AssertOnly("KW0005", "Put [Method(\"...\")] on the path type");
    }

    [Theory]
    [InlineData("create", ": Handler<int> { public void Other() { } }", "KW0002", "but it has 2 actions")]
    [InlineData("create", ";", "KW0002", "but it has 0 actions")]
    [InlineData("--", ": Handler<int>;", "KW0002", "no letter or digit")]
    public void It_needs_one_action_and_a_usable_name(string name, string rest, string id, string message)
    {
        string handler = $"[Path<Shop>, Method(\"{name}\")] public sealed class A {rest} // here";

        Build.Of(Base + handler).AssertOnly(id, message);
    }

    [Theory]
    [InlineData("[Path<Shop>] public interface IP { void Handle(); }", "class Named : IP")]
    [InlineData("[Path<Shop>] public sealed class P : Named;", "abstract class Named")]
    public void A_name_on_a_type_with_no_path_is_an_error(string pathType, string named)
    {
        string source = $$"""
            [Schema] public sealed partial class Shop;
            {{pathType}}
            [Method("get")] public {{named}} { public void Handle() { } } // here
            """;

        Build.Of(source).AssertOnly("KW0002", "it has [Method] but no [Path]");
    }
}
