using System.Text.Json.Serialization;

namespace Keyway.Nats;

/// <summary>
/// What has happened to a message in its earlier deliveries. The <see cref="DeliveryHistory"/> stores it as JSON, so its
/// members may not change.
/// </summary>
internal sealed record DeliveryRecord
{
    /// <summary>The record of a message to which nothing has happened yet.</summary>
    public static readonly DeliveryRecord Clean = new();

    /// <summary>The number of the last delivery that a worker has ended in an orderly way.</summary>
    public int LastEnded { get; init; }

    /// <summary>How often the message's handler has failed.</summary>
    public int Failures { get; init; }

    /// <summary>How often a worker has vanished while it ran only this message.</summary>
    public int Crashes { get; init; }

    /// <summary>Whether the message is done with. It is set only if the message may come again even so.</summary>
    public bool IsDone { get; init; }

    /// <summary>Whether the history was out of reach, so that every earlier delivery has to count as a failure.</summary>
    [JsonIgnore]
    public bool IsGuess { get; private init; }

    public static DeliveryRecord GuessFor(DurableDelivery delivery) =>
        new()
        {
            LastEnded = delivery.Number - 1,
            Failures = delivery.Number - 1,
            IsGuess = true,
        };

    /// <summary>Whether the message may have crashed a worker, because an earlier delivery has had no outcome.</summary>
    public bool IsSuspectAt(DurableDelivery delivery) => Crashes > 0 || LastEnded < delivery.Number - 1;
}

[JsonSourceGenerationOptions(PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase)]
[JsonSerializable(typeof(DeliveryRecord))]
internal sealed partial class DeliveryRecordJson : JsonSerializerContext;
