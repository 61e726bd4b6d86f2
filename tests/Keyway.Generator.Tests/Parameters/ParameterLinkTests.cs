namespace Keyway.Generator.Tests;

/// <summary>A link can lead to an action with several parameters.</summary>
public sealed class ParameterLinkTests
{
    [Theory]
    [InlineData("Id, Version", "7 2 none")]
    [InlineData("Id,Version,Note", "7 2 ")]
    [InlineData("Id, Parent.Version", "no message")]
    [InlineData("Make", "2 7 made")]
    [InlineData("MakeNothing", "no message")]
    public async Task From_gives_the_targets_arguments(string from, string expected)
    {
        const string Statements = """
            var shop = new ShopHandlers { Lookup = new() }.ToDispatcher();
            Message<Shop, string>? next = Shop.Orders.Create.NextFrom(await shop.SendAsync(Shop.Orders.Create));
            return next is null ? "no message" : await shop.SendAsync(next);
            """;

        Assert.Equal(expected, await Build.Program(WithLinkFrom(from), Statements).RunAsync());
    }

    [Theory]
    [InlineData("Id", "Lookup.Get also needs version")]
    [InlineData("Id, Note", "Note is string?, but the parameter version of Lookup.Get is long")]
    [InlineData("Id, Version, Note, Id", "that is 4 values, but Lookup.Get takes 3")]
    [InlineData("Id, Missing", "no public property or field called \"Missing\"")]
    [InlineData("MakeNumber", "that is int, but Lookup.Get takes ShopContent.Orders.Get")]
    public void A_From_that_does_not_fit_is_an_error(string from, string message) =>
        Build.Of(WithLinkFrom(from)).AssertOnly("KW0007", message);

    private static string WithLinkFrom(string from) =>
        $$"""
            [Schema] public sealed partial class Shop;
            public sealed record Order(int Id, int Version, string? Note, Order? Parent);
            [Path<Shop>("orders")]
            public static class Orders
            {
                [Next<Lookup>(nameof(Lookup.Get), From = "{{from}}")] // here
                public static Order Create() => new(7, 2, null, null);

                internal static ShopContent.Orders.Get Make(Order order) => new(order.Version, order.Id, "made");
                internal static ShopContent.Orders.Get? MakeNothing(Order order) => null;
                internal static int MakeNumber(Order order) => 1;
            }
            [Path<Shop>("orders")]
            public sealed class Lookup
            {
                public static string Get(int id, long version, string? note = "none") => $"{id} {version} {note}";
            }
            """;
}
