using System.Text.Json.Nodes;
using NATS.Client.Core;
using NATS.Client.JetStream;

namespace Keyway.Nats;

/// <summary>
/// Makes one JetStream stream fit for use. It creates the stream if it is missing, makes it refuse messages when it is
/// full, and gives it the wanted replicas. All other settings stay as the stream's operator has made them.
/// </summary>
internal sealed class StreamKeeper(JetStreamApi api, Subjects subjects, StorageKind kind, NatsOptions options)
{
    public string Name { get; } = StoredFormat.StreamName(subjects, kind);

    /// <exception cref="InvalidOperationException">The stream's settings could lose messages.</exception>
    /// <exception cref="NatsException">JetStream did not answer, or refused.</exception>
    public async ValueTask PrepareAsync(CancellationToken token)
    {
        JsonObject? settings = await api.FindSettingsAsync($"STREAM.INFO.{Name}", token).ConfigureAwait(false);
        settings ??= await CreateAsync(token).ConfigureAwait(false);

        // The history holds no messages, and replaces its old records on purpose.
        if (kind != StorageKind.History && !options.AllowMessageLoss)
        {
            settings = await MakeSafeAsync(settings, token).ConfigureAwait(false);
        }

        if (settings.Number("num_replicas") < options.Replicas)
        {
            settings["num_replicas"] = options.Replicas;
            await UpdateAsync(settings, token).ConfigureAwait(false);
        }
    }

    private async ValueTask<JsonObject> CreateAsync(CancellationToken token)
    {
        try
        {
            JsonObject initial = StreamRules.Initial(subjects, kind, options.Replicas);
            return await api.RequestSettingsAsync($"STREAM.CREATE.{Name}", initial, token).ConfigureAwait(false);
        }
        catch (NatsJSApiException exception) when (JetStreamErrors.IsStreamNameTaken(exception))
        {
            // Somebody else has just created it, with other settings.
            return await api.RequestSettingsAsync($"STREAM.INFO.{Name}", request: null, token).ConfigureAwait(false);
        }
    }

    private async ValueTask<JsonObject> MakeSafeAsync(JsonObject settings, CancellationToken token)
    {
        JsonObject wanted = StreamRules.RefusingWhenFull(settings);
        ThrowIfRisky(wanted);
        if (JsonNode.DeepEquals(wanted, settings))
        {
            return settings;
        }

        try
        {
            return await UpdateAsync(wanted, token).ConfigureAwait(false);
        }
        catch (NatsException exception) when (!JetStreamErrors.IsUnanswered(exception))
        {
            // This user may not change the stream. That does no harm as long as the stream has no limit.
            ThrowIfRisky(settings);
            return settings;
        }
    }

    private ValueTask<JsonObject> UpdateAsync(JsonObject settings, CancellationToken token) =>
        api.RequestSettingsAsync($"STREAM.UPDATE.{Name}", settings, token);

    private void ThrowIfRisky(JsonObject settings)
    {
        if (StreamRules.FindRisk(settings, kind) is { } risk)
        {
            throw risk.ToException($"The stream {Name}");
        }
    }
}
