using System.Text.Json.Nodes;

namespace Keyway.Nats;

/// <summary>
/// Reads the JSON of a stream's or a consumer's settings. The server leaves out a setting that is 0, false or empty.
/// </summary>
internal static class JetStreamSettings
{
    public static long Number(this JsonObject settings, string name) => (long?)settings[name] ?? 0;

    public static bool Flag(this JsonObject settings, string name) => (bool?)settings[name] ?? false;

    public static string Text(this JsonObject settings, string name) => (string?)settings[name] ?? "";

    public static TimeSpan Duration(this JsonObject settings, string name) => FromNanoseconds(settings.Number(name));

    public static TimeSpan FromNanoseconds(long nanoseconds) =>
        TimeSpan.FromTicks(nanoseconds / TimeSpan.NanosecondsPerTick);

    /// <summary>JetStream counts all durations in nanoseconds.</summary>
    public static long ToNanoseconds(this TimeSpan duration) => duration.Ticks * TimeSpan.NanosecondsPerTick;
}
