namespace Keyway.Generator.Tests;

/// <summary>
/// Shows the shape of generated code, with one snapshot for each generated file. Where the two differ, the test writes
/// a <c>.received.cs</c> file beside the snapshot. To accept the change, rename that file to <c>.verified.cs</c>.
/// </summary>
public sealed class SnapshotTests
{
    private static readonly string SnapshotFolder = Checkout.PathOf("tests/Keyway.Generator.Tests/Snapshots");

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
                public Task<Order> CreateAsync(NewOrder order, CancellationToken cancellation) =>
                    Task.FromResult(new Order(1, null));

                public Order Get(int id) => new(id, null);

                [Method("clear_all")]
                public void Clear() { }
            }

            [Path<Shop>("orders"), Events]
            public interface IOrderEvents
            {
                Task Placed(Order order);
            }

            internal sealed class Mailer : IOrderEvents
            {
                public Task Placed(Order order) => Task.CompletedTask;
            }

            [Path<Shop>]
            public static class Health
            {
                public static IAsyncEnumerable<string> Watch() => AsyncEnumerable.Empty<string>();
            }

            [Path<Shop>("stock")]
            public static class Stock
            {
                /// <summary>Moves goods.</summary>
                /// <param name="from">The shelf that has them.</param>
                /// <param name="to">The shelf that gets them.</param>
                /// <param name="note">Why they move.</param>
                public static void Move(int from, [InQuery] int to, string? note = null) { }

                public static int Count(int shelf = 1) => shelf;
            }

            public sealed class Trace<TContent, TResult> : IActionMiddleware<TContent, TResult>
                where TContent : class
            {
                public static void AddTo(DispatcherBuilder<Shop> shop) => shop.Use(typeof(Trace<,>));

                public ValueTask<TResult> InvokeAsync(Call<TContent, TResult> call) => call.NextAsync();
            }

            [Path<Shop>("billing")]
            public interface IBilling
            {
                ValueTask Charge(decimal? amount, CancellationToken cancellation);
            }
            """
        )
        .AssertClean();

    /// <summary>
    /// The part of every snapshot and of every generated file, such as "Keys". Taking both gives a failing case for a
    /// file that is on one side only.
    /// </summary>
    public static TheoryData<string> Parts => [.. SnapshotParts().Union(GeneratedByPart().Keys).Order()];

    [Theory]
    [MemberData(nameof(Parts))]
    public void Generated_code_matches_its_snapshot(string part)
    {
        bool isGenerated = GeneratedByPart().TryGetValue(part, out string? generated);
        Assert.True(isGenerated, $"{part}.verified.cs is a snapshot of a file that the generator does not write.");

        string snapshotPath = Path.Combine(SnapshotFolder, $"{part}.verified.cs");
        string? snapshot = File.Exists(snapshotPath) ? File.ReadAllText(snapshotPath) : null;
        if (snapshot != generated)
        {
            File.WriteAllText(Path.Combine(SnapshotFolder, $"{part}.received.cs"), generated);
        }

        Assert.True(snapshot is not null, $"The generated {part} file has no snapshot. See {part}.received.cs.");
        Assert.Equal(snapshot, generated);
    }

    // A snapshot has a name such as Keys.verified.cs.
    private static IEnumerable<string> SnapshotParts() =>
        Directory.GetFiles(SnapshotFolder, "*.verified.cs").Select(path => Path.GetFileName(path).Split('.')[0]);

    // A generated file has a name such as Shop.Keys.1a2b3c4d.keyway.g.cs.
    private static Dictionary<string, string> GeneratedByPart() =>
        Shop.Generated.ToDictionary(file => file.HintName.Split('.')[1], file => file.SourceText.ToString());
}
