namespace Keyway.EndToEnd.Tests;

public sealed class ShopSampleTests
{
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task The_tour_goes_the_same_way_in_process_and_over_HTTP(bool overHttp)
    {
        using var scratch = new Scratch();
        using RunningServer? server = overHttp
            ? await RunningServer.StartAsync(scratch.Root, "dotnet", Command.Built("Shop"))
            : null;
        await TourAsync(scratch, server);
    }

    [Fact]
    public async Task And_through_a_front_end_with_workers_behind_it()
    {
        using var scratch = new Scratch();
        await using NatsServer nats = await NatsServer.StartAsync(withJetStream: false);
        using RunningServer orders = await StartAsync("--role", "worker", "--paths", "catalog,orders"),
            shipping = await StartAsync("--role", "worker", "--paths", "shipping");
        using RunningServer front = await StartAsync("--database", "unused.db");
        await TourAsync(scratch, front);
        Assert.Equal(
            ("Healthy", false),
            (await orders.Client.GetStringAsync("/health"), File.Exists(scratch.PathOf("unused.db")))
        );

        Task<RunningServer> StartAsync(params string[] arguments) =>
            RunningServer.StartAsync(scratch.Root, "dotnet", [Command.Built("Shop"), "--nats", nats.Url, .. arguments]);
    }

    private static async Task TourAsync(Scratch scratch, RunningServer? server)
    {
        Command run = await Command.DotnetAsync(
            scratch.Root,
            [Command.Built("Shop"), "tour", .. server is null ? [] : new[] { "--server", server.Address }]
        );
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
            run.AssertSuccess().Lines
        );
    }
}
