namespace Keyway.Generator.Tests;

/// <summary>Shows the shape of generated code. To accept a change, replace the snapshot with the received file.</summary>
public sealed class SnapshotTests
{
    private static readonly Build Shop = Build
        .Of(
            """
            namespace Example;

            [Schema]
            public sealed partial class Shop;

            public sealed record NewOrder(string Sku, int Quantity);
            public sealed record Order(int Id, int? Previous);

            [Path<Shop>("orders")]
            public sealed class Orders
            {
                /// <summary>Places an order.</summary>
                [Next<Orders>(nameof(Get), From = nameof(Order.Id))]
                [Next<Orders>(nameof(Get), From = nameof(Order.Previous), Name = "Previous")]
                public Task<Order> CreateAsync(NewOrder order, CancellationToken cancellation) => Task.FromResult(new Order(1, null));

                public Order Get(int id) => new(id, null);

                [Method("clear_all")]
                public void Clear() { }
            }

            [Path<Shop>("orders"), Events]
            public interface IOrderEvents
            {
                Task Placed(Order order);
            }

            [Path<Shop>]
            public static class Health
            {
                public static IAsyncEnumerable<string> Watch() => AsyncEnumerable.Empty<string>();
            }

            [Path<Shop>("billing")]
            public interface IBilling
            {
                ValueTask Charge(decimal? amount, CancellationToken cancellation);
            }
            """
        )
        .AssertClean();

    public static TheoryData<string> Parts => [.. Shop.Generated.Select(file => file.HintName.Split('.')[1])];

    [Theory]
    [MemberData(nameof(Parts))]
    public void Generated_code_matches_its_snapshot(string part)
    {
        string generated = Shop.Generated.Single(file => file.HintName.Split('.')[1] == part).SourceText.ToString();
        string path = Checkout.PathOf($"tests/Keyway.Generator.Tests/Snapshots/{part}.verified.cs");
        string? snapshot = File.Exists(path) ? File.ReadAllText(path) : null;
        if (snapshot != generated)
        {
            File.WriteAllText(path.Replace(".verified.", ".received.", StringComparison.Ordinal), generated);
        }

        Assert.Equal(snapshot, generated);
    }
}
