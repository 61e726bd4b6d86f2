namespace Keyway.EndToEnd.Tests;

public sealed class PackagedFixTests(Packages packages)
{
    [Fact]
    public async Task Dotnet_format_adds_each_missing_key_and_replaces_none()
    {
        const string Source = """
            using Keyway;

            Dispatcher<Shop> shop = new ShopHandlers().ToDispatcher();
            await shop.SendAsync(await shop.SendAsync("tea"));
            await shop.SendAsync(7);
            await shop.SendAsync(Shop.Cancel, "tea");

            [Schema]
            public sealed partial class Shop;

            [Path<Shop>]
            public static class Orders
            {
                public static int Create(string sku) => sku.Length;

                public static void Cancel(int id) { }
            }
            """;
        string project = await packages.CreateProjectAsync("Fixed", ["Keyway"]);
        string program = Path.Combine(project, "Program.cs");
        File.WriteAllText(program, Source);

        (
            await Command.DotnetAsync(project, "format", "analyzers", "--diagnostics", "KW0103", "KW0105")
        ).AssertSuccess();

        string[] lines = File.ReadAllLines(program);
        Assert.Contains("""await shop.SendAsync(Shop.Create, "tea"));""", lines[3], StringComparison.Ordinal);
        Assert.Equal("await shop.SendAsync(Shop.Cancel, 7);", lines[4]);
        Assert.Equal("""await shop.SendAsync(Shop.Cancel, "tea");""", lines[5]);
    }
}
