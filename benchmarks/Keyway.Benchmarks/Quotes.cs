using System.Text.Json.Serialization;

namespace Keyway.Benchmarks;

/// <summary>The one action that the transports' benchmarks call.</summary>
[Schema(JsonContext = typeof(QuoteJson))]
internal sealed partial class Market;

internal sealed record Inquiry(int Id, string Symbol, int Quantity);

internal sealed record Quote(int Id, string Symbol, decimal Price);

[Path<Market>]
internal sealed class Quotes
{
    public Quote Get(Inquiry inquiry) => new(inquiry.Id, inquiry.Symbol, 12.5m * inquiry.Quantity);
}

[JsonSourceGenerationOptions(PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase)]
[JsonSerializable(typeof(Inquiry))]
[JsonSerializable(typeof(Quote))]
internal sealed partial class QuoteJson : JsonSerializerContext;
