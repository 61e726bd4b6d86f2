using System.Text.Json.Serialization;

namespace Keyway.Transport.Tests;

/// <summary>Actions whose contents travel by position. Each gives back the content that it got, as text.</summary>
[Schema]
public sealed partial class Blockchain;

[PositionalParams]
public sealed record BalanceQuery(string Address, string? Block = "latest", bool? Verbose = null, int? Depth = null);

public sealed record Payment(string To);

[PositionalParams]
public sealed record PaymentTrial(Payment Payment, string? Block = null);

[PositionalParams]
public readonly record struct BlockRange([property: JsonPropertyOrder(1)] int First, int Last);

[PositionalParams]
public sealed record LogQuery(
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    [property: JsonConverter(typeof(JsonStringEnumConverter<DayOfWeek>))]
        DayOfWeek Day,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] string? Topic,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)] Optional<string?> After = default,
    [property: JsonPropertyName("größe")] int? Size = null
);

[PositionalParams]
public sealed record LabelledQuery(string Address)
{
    public string? Label { get; init; }
}

[Path<Blockchain>]
public sealed class BlockchainActions
{
    public string Balance(BalanceQuery query) => query.ToString();

    public string Trial(PaymentTrial trial) => trial.ToString();

    public string Blocks(BlockRange? range) => range?.ToString() ?? "null";

    public string Logs(LogQuery query) => query.ToString();

    public string Labelled(LabelledQuery query) => query.ToString();

    [PositionalParams]
    public string Pay(Payment payment) => payment.ToString();

    [PositionalParams]
    public string Pair((string Name, int Count) pair) => pair.ToString();

    [PositionalParams]
    public string Tags(Dictionary<string, int> tags) => string.Concat(tags);

    [PositionalParams]
    public string Height() => "none";
}
