using System.Globalization;
using NATS.Client.Core;

namespace Keyway.Nats;

/// <summary>The headers by which a caller tells a worker when to stop working on a call.</summary>
internal static class CallHeaders
{
    /// <summary>
    /// How many milliseconds the caller waits. It is a duration and not a point in time, so the clocks of the caller
    /// and the worker need not agree.
    /// </summary>
    public const string Timeout = "Keyway-Timeout";

    /// <summary>The call's id. To cancel the call, the caller sends this id to <see cref="Subjects.Cancel"/>.</summary>
    public const string CallId = "Keyway-Call";

    /// <summary>
    /// The timeout of a call that has no <see cref="Timeout"/> header. Thanks to this default, most calls need no
    /// headers, which is faster.
    /// </summary>
    public static TimeSpan DefaultTimeout { get; } = TimeSpan.FromSeconds(30);

    public static string FormatTimeout(TimeSpan timeout) =>
        ((long)timeout.TotalMilliseconds).ToString(CultureInfo.InvariantCulture);

    public static TimeSpan ReadTimeout(NatsHeaders? headers)
    {
        string? text = headers.Find(Timeout);
        bool isGiven = int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out int milliseconds);
        return isGiven ? TimeSpan.FromMilliseconds(milliseconds) : DefaultTimeout;
    }
}
