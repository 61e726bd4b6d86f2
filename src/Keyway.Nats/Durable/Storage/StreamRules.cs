using System.Text.Json.Nodes;

namespace Keyway.Nats;

/// <summary>Says which settings Keyway gives to its streams, and which settings could lose confirmed messages.</summary>
internal static class StreamRules
{
    // Any number of services may read an event, so no acknowledgement can remove it. It is removed by age instead.
    private static readonly TimeSpan EventLifetime = TimeSpan.FromDays(7);

    // This is longer than the longest delay that a retry may have. It clears away records that no worker has removed.
    private static readonly TimeSpan HistoryLifetime = TimeSpan.FromDays(30);

    /// <summary>The settings of a new stream.</summary>
    public static JsonObject Initial(Subjects subjects, StorageKind kind, int replicas)
    {
        var settings = new JsonObject
        {
            ["name"] = StoredFormat.StreamName(subjects, kind),
            ["subjects"] = new JsonArray(JsonValue.Create(subjects.AllStored(kind))),
            ["storage"] = "file",
            ["retention"] = RetentionOf(kind),
            ["discard"] = "new",
            ["num_replicas"] = replicas,
        };

        if (kind == StorageKind.Events)
        {
            settings["max_age"] = EventLifetime.ToNanoseconds();
        }

        // A message's new record replaces its old record.
        if (kind == StorageKind.History)
        {
            settings["max_msgs_per_subject"] = 1;
            settings["discard"] = "old";
            settings["max_age"] = HistoryLifetime.ToNanoseconds();
        }

        return settings;
    }

    /// <summary>Copies settings, so that a full stream refuses a new message instead of dropping an old one.</summary>
    public static JsonObject RefusingWhenFull(JsonObject settings)
    {
        JsonObject changed = settings.DeepClone().AsObject();
        changed["discard"] = "new";
        if (settings.Number("max_msgs_per_subject") > 0)
        {
            changed["discard_new_per_subject"] = true;
        }

        return changed;
    }

    /// <summary>Gives the first setting that could lose messages, or null if there is none.</summary>
    public static RiskySetting? FindRisk(JsonObject settings, StorageKind kind) =>
        RiskOfRetention(settings, kind)
        ?? RiskOfAge(settings, kind)
        ?? RiskOfStorage(settings)
        ?? RiskOfRouting(settings)
        ?? RiskWhenFull(settings);

    private static string RetentionOf(StorageKind kind) => kind == StorageKind.Queue ? "workqueue" : "limits";

    private static RiskySetting? RiskOfRetention(JsonObject settings, StorageKind kind)
    {
        string retention = settings.Text("retention");
        string remedy = $"Use a stream with retention = {RetentionOf(kind)}";
        if (retention == "interest")
        {
            return new("retention = interest", "it drops a message that has no consumer yet", remedy);
        }

        if (retention == "workqueue" && kind == StorageKind.Events)
        {
            return new("retention = workqueue", "only one service gets each event", remedy);
        }

        return null;
    }

    private static RiskySetting? RiskOfAge(JsonObject settings, StorageKind kind)
    {
        TimeSpan maxAge = settings.Duration("max_age");
        if (maxAge == TimeSpan.Zero)
        {
            return null;
        }

        string setting = $"max_age = {maxAge}";
        const string Effect = "it drops a message that waits longer";
        if (kind != StorageKind.Events)
        {
            return new(setting, Effect, "Set max_age to 0");
        }

        return maxAge < EventLifetime ? new(setting, Effect, "Set max_age to seven days or more") : null;
    }

    private static RiskySetting? RiskOfStorage(JsonObject settings)
    {
        if (settings.Text("storage") == "memory")
        {
            return new("storage = memory", "a restart drops its messages", "Use a stream with storage = file");
        }

        if (settings.Text("persist_mode") == "async")
        {
            const string Effect = "it confirms a message before it has written it";
            return new("persist_mode = async", Effect, "Use a stream with the default persist_mode");
        }

        return null;
    }

    private static RiskySetting? RiskOfRouting(JsonObject settings)
    {
        if (settings["subject_transform"] is not null)
        {
            const string Effect = "it may store a message where no worker looks for it";
            return new("a subject_transform", Effect, "Remove the subject_transform");
        }

        if (settings.Flag("no_ack"))
        {
            return new("no_ack = true", "nobody can tell whether it has stored a message", "Set no_ack to false");
        }

        return null;
    }

    private static RiskySetting? RiskWhenFull(JsonObject settings)
    {
        const string Effect = "it drops its oldest messages when it is full";
        bool hasLimit = settings.Number("max_msgs") > 0 || settings.Number("max_bytes") > 0;
        if (hasLimit && settings.Text("discard") != "new")
        {
            return new("discard = old, with max_msgs or max_bytes", Effect, "Set discard to new");
        }

        if (settings.Number("max_msgs_per_subject") > 0 && !settings.Flag("discard_new_per_subject"))
        {
            return new("max_msgs_per_subject", Effect, "Set discard to new, and discard_new_per_subject to true");
        }

        return null;
    }
}
