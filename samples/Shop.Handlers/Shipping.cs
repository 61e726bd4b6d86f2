using System.Runtime.CompilerServices;
using Keyway;

namespace TeaShop;

/// <summary>A pretend carrier, whose parcels move while somebody watches.</summary>
internal sealed class Shipping(Database database) : IShipping, IOrderEvents
{
    private static readonly TimeSpan StageTime = TimeSpan.FromMilliseconds(300);

    public void Placed(Order order) =>
        database.Execute("INSERT OR IGNORE INTO parcels VALUES ($0, $1)", order.Id, ParcelStage.Booked);

    // Not itself an iterator, so that a wrong number fails the call before a stream opens.
    public IAsyncEnumerable<ParcelUpdate> Track(int orderId, CancellationToken cancellation) =>
        database.Query("SELECT stage FROM parcels WHERE order_id = $0", row => (ParcelStage)row.GetInt32(0), orderId)
            is [var stage]
            ? MoveAsync(orderId, stage, cancellation)
            : throw new FailureException(Failures.NotFound, $"There is no parcel for order {orderId}.");

    private async IAsyncEnumerable<ParcelUpdate> MoveAsync(
        int orderId,
        ParcelStage stage,
        [EnumeratorCancellation] CancellationToken cancellation
    )
    {
        yield return new(orderId, stage);
        while (stage != ParcelStage.Delivered)
        {
            await Task.Delay(StageTime, cancellation);
            database.Execute("UPDATE parcels SET stage = max(stage, $1) WHERE order_id = $0", orderId, ++stage);
            yield return new(orderId, stage);
        }
    }
}
