namespace Keyway.EndToEnd.Tests;

public sealed class ShopSampleTests
{
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task The_tour_goes_the_same_way_in_process_and_over_HTTP(bool overHttp)
    {
        using var scratch = new Scratch();
        using RunningServer? server = overHttp ? await RunningServer.StartAsync(scratch.Root, "dotnet", Command.Built("Shop")) : null;
        Command run = await Command.DotnetAsync(scratch.Root, [Command.Built("Shop"), "tour", .. server is null ? [] : new[] { "--server", server.Address }]);
        Assert.True(File.Exists(scratch.PathOf("shop.db")));
        Assert.Equal(
            [
                "Placed order 1.",
                "It is for 2 tins of sencha.",
                "The parcel is Booked.",
                "The parcel is Packed.",
                "The parcel is Shipped.",
                "The parcel is Delivered.",
                "Out of stock: 3 tins of silver-needle are left.",
                "Invalid: The field Quantity must be between 1 and 100.",
            ],
            run.AssertSuccess().Lines);
    }
}
