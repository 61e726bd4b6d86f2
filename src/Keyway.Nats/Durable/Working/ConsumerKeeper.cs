using System.Globalization;
using System.Text.Json.Nodes;
using NATS.Client.JetStream;

namespace Keyway.Nats;

/// <summary>
/// Opens the JetStream consumer of one action. It creates a missing consumer. An existing consumer keeps its settings,
/// so that an operator's tuning survives, unless a setting could lose messages.
/// </summary>
internal sealed class ConsumerKeeper(WorkerContext worker, JetStreamStorage storage, ActionInfo action)
{
    // Messages that wait for a retry count as pending, and must not hold up the rest. The value -1 would mean the same,
    // but would slip past the server's own limit.
    private const int AsManyAsAllowed = int.MaxValue;

    private const string DescriptionStart = "Keyway, with a ClaimTimeout of ";

    private readonly StorageKind _kind = StoredFormat.KindOf(action);
    private readonly string _name = StoredFormat.ConsumerName(action, worker.Service);

    public string Stream => storage.NameOf(_kind);

    private string Filter => worker.Subjects.Stored(_kind, Subjects.NameTokens(action));

    private TimeSpan ClaimTimeout => worker.Options.ClaimTimeout;

    /// <summary>Opens the consumer when the worker starts, and applies a ClaimTimeout that has changed.</summary>
    public async ValueTask<ActionConsumer> OpenAtStartAsync(CancellationToken token)
    {
        (JsonObject settings, long pending) = await FindOrCreateAsync(token).ConfigureAwait(false);

        // The description holds the option's value as it was last applied. So a change of the option can be told from
        // an operator's change of "ack_wait".
        string description = settings.Text("description");
        bool hasOurDescription = description.StartsWith(DescriptionStart, StringComparison.Ordinal);
        string applied = hasOurDescription ? description : Describe(NatsWorkerOptions.DefaultClaimTimeout);
        if (applied != Describe(ClaimTimeout))
        {
            settings["ack_wait"] = ClaimTimeout.ToNanoseconds();
            settings["description"] = hasOurDescription || description is "" ? Describe(ClaimTimeout) : description;
            settings = await SaveAsync(settings, token).ConfigureAwait(false);
        }

        return new ActionConsumer(Stream, settings, pending);
    }

    /// <summary>Reads the consumer's settings again, and creates the consumer if it has been deleted.</summary>
    public async ValueTask<ActionConsumer> ReopenAsync(CancellationToken token)
    {
        (JsonObject settings, long pending) = await FindOrCreateAsync(token).ConfigureAwait(false);
        return new ActionConsumer(Stream, settings, pending);
    }

    private static string Describe(TimeSpan claimTimeout) =>
        DescriptionStart + claimTimeout.ToString("c", CultureInfo.InvariantCulture);

    /// <summary>Gives the consumer's settings, and how many of its deliveries are not acknowledged yet.</summary>
    private async ValueTask<(JsonObject Settings, long Pending)> FindOrCreateAsync(CancellationToken token)
    {
        string lookUp = $"CONSUMER.INFO.{Stream}.{_name}";
        if (await storage.Api.FindInfoAsync(lookUp, token).ConfigureAwait(false) is not { } info)
        {
            return (await CreateAsync(token).ConfigureAwait(false), 0);
        }

        JsonObject settings = JetStreamApi.SettingsIn(info);
        ThrowIfUnusable(settings);
        if (!worker.Options.AllowMessageLoss && FindRisk(settings) is { } risk)
        {
            throw risk.ToException($"The consumer {_name} of the stream {Stream}");
        }

        return (settings, info.Number("num_ack_pending"));
    }

    private async ValueTask<JsonObject> CreateAsync(CancellationToken token)
    {
        await storage.PrepareAsync(_kind, token).ConfigureAwait(false);

        // Other workers may still send acknowledgements for an earlier consumer of this name without a check.
        await Task.Delay(AckCheck.TrustedAge * 2, token).ConfigureAwait(false);

        var settings = new JsonObject
        {
            ["name"] = _name,
            ["durable_name"] = _name,
            ["description"] = Describe(ClaimTimeout),
            ["filter_subject"] = Filter,
            ["deliver_policy"] = "all",
            ["ack_policy"] = "explicit",
            ["ack_wait"] = ClaimTimeout.ToNanoseconds(),
            ["max_ack_pending"] = AsManyAsAllowed,
        };
        try
        {
            return await SaveAsync(settings, token).ConfigureAwait(false);
        }
        catch (NatsJSApiException exception) when (JetStreamErrors.IsPastPendingLimit(exception))
        {
            // With no value, the server picks one that is within its limits.
            settings.Remove("max_ack_pending");
            return await SaveAsync(settings, token).ConfigureAwait(false);
        }
    }

    // The same request creates a consumer and updates it.
    private ValueTask<JsonObject> SaveAsync(JsonObject settings, CancellationToken token)
    {
        var request = new JsonObject { ["stream_name"] = Stream, ["config"] = settings.DeepClone() };
        return storage.Api.RequestSettingsAsync($"CONSUMER.CREATE.{Stream}.{_name}.{Filter}", request, token);
    }

    private void ThrowIfUnusable(JsonObject settings)
    {
        bool isPush = settings.Text("deliver_subject") is not "";
        if (isPush || settings.Text("filter_subject") != Filter)
        {
            throw new InvalidOperationException(
                $"The consumer {_name} of the stream {Stream} must have the filter_subject {Filter}, and no "
                    + "deliver_subject. Change the consumer, or delete it so that the worker creates it again."
            );
        }
    }

    private static RiskySetting? FindRisk(JsonObject settings)
    {
        if (settings.Number("max_deliver") > 0)
        {
            const string Effect = "the server gives a message up, and it never becomes a dead letter";
            return new("max_deliver", Effect, "Set max_deliver to -1, and use RetryDelays");
        }

        if (settings.Text("ack_policy") != "explicit")
        {
            const string Effect = "a message can count as handled before its handler has succeeded";
            return new($"ack_policy = {settings.Text("ack_policy")}", Effect, "Use ack_policy = explicit");
        }

        if (settings.Flag("headers_only"))
        {
            return new("headers_only = true", "handlers get no content", "Set headers_only to false");
        }

        return null;
    }
}
