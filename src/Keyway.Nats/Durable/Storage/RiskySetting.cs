namespace Keyway.Nats;

/// <summary>A setting of a stream or a consumer under which confirmed messages could be lost.</summary>
/// <param name="Setting">The setting, by its name in JetStream's JSON.</param>
/// <param name="Effect">What it does to messages, as a clause.</param>
/// <param name="Remedy">What to do, as a sentence with no full stop.</param>
internal sealed record RiskySetting(string Setting, string Effect, string Remedy)
{
    /// <summary>Makes the error that refuses the setting.</summary>
    /// <param name="owner">What has the setting, as in "The stream shop~queue".</param>
    public InvalidOperationException ToException(string owner) =>
        new($"{owner} has {Setting}, so {Effect}. {Remedy}. To accept the loss, set AllowMessageLoss in the options.");
}
