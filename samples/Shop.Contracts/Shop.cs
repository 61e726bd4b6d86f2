using System.Text.Json.Serialization;
using Keyway;

namespace TeaShop;

/// <summary>A small shop that sells tea.</summary>
[Schema(JsonContext = typeof(ShopJson))]
public sealed partial class Shop;

[JsonSerializable(typeof(int))]
[JsonSerializable(typeof(NewOrder))]
[JsonSerializable(typeof(Order))]
[JsonSerializable(typeof(OrderPage))]
[JsonSerializable(typeof(OrderQuery))]
[JsonSerializable(typeof(OutOfStock))]
[JsonSerializable(typeof(ParcelUpdate))]
[JsonSerializable(typeof(Product[]))]
internal sealed partial class ShopJson : JsonSerializerContext;
