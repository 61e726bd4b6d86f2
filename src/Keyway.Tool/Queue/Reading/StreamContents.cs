using NATS.Client.JetStream.Models;

namespace Keyway.Tool.Queue;

/// <summary>What one stream has for each action. Both members go by the tokens of the action's name.</summary>
/// <param name="Counts">How many messages are stored.</param>
/// <param name="Consumers">The consumers that read exactly that action.</param>
internal sealed record StreamContents(IReadOnlyDictionary<string, long> Counts, ILookup<string, ConsumerInfo> Consumers)
{
    public static StreamContents Empty { get; } =
        new(new Dictionary<string, long>(), Array.Empty<ConsumerInfo>().ToLookup(consumer => consumer.Name));

    public bool Has(string nameTokens) => Counts.ContainsKey(nameTokens) || Consumers.Contains(nameTokens);
}
