using System.Text.Json.Serialization;
using Keyway;

namespace TeaShop;

/// <summary>Getting orders to customers.</summary>
[Path<Shop>("shipping")]
public interface IShipping
{
    /// <summary>Follows an order's parcel until it is delivered.</summary>
    [Http("GET", "/orders/{orderId}/parcel")]
    [Failure(Failures.NotFound, Status = 404)]
    IAsyncEnumerable<ParcelUpdate> Track(int orderId, CancellationToken cancellation);
}

/// <summary>Where a parcel is.</summary>
public sealed record ParcelUpdate(int OrderId, ParcelStage Stage);

/// <summary>The stages of a parcel, in order.</summary>
[JsonConverter(typeof(JsonStringEnumConverter<ParcelStage>))]
public enum ParcelStage
{
    Booked,
    Packed,
    Shipped,
    Delivered,
}
