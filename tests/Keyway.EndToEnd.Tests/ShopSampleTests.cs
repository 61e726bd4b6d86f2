namespace Keyway.EndToEnd.Tests;

public sealed class ShopSampleTests
{
    [Fact]
    public async Task The_tour_shows_a_link_an_event_a_stream_a_failure_and_validation()
    {
        using var scratch = new Scratch();
        Command run = await Command.DotnetAsync(scratch.Root, Command.Built("Shop"), "tour");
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
