using System.Globalization;
using System.Text;

namespace Keyway.Nats;

/// <summary>What a worker asks of a consumer in one pull.</summary>
/// <param name="Size">The most messages to send.</param>
/// <param name="Expiry">When the server ends the pull. Zero means that it answers at once if it has no message.</param>
/// <param name="EndsWhenEmpty">Whether the server ends the pull early once it has sent all that it has.</param>
internal readonly record struct PullRequest(int Size, TimeSpan Expiry, bool EndsWhenEmpty)
{
    /// <summary>Asks for one message, if there is one right now.</summary>
    public static PullRequest Probe => new(Size: 1, Expiry: TimeSpan.Zero, EndsWhenEmpty: true);

    /// <summary>Probes a consumer that is at its max_ack_pending. The server would never answer a probe with no expiry.</summary>
    public static PullRequest ProbeOfFull => new(Size: 1, TimeSpan.FromMilliseconds(25), EndsWhenEmpty: true);

    /// <summary>
    /// Waits for one message. The wait is short, because it holds a place, and because a worker that stops lets it run
    /// out.
    /// </summary>
    public static PullRequest WaitForOne => new(Size: 1, TimeSpan.FromSeconds(1), EndsWhenEmpty: false);

    /// <summary>Asks for messages that are known to wait. The expiry is brief, in case another worker took them.</summary>
    public static PullRequest ForBacklog(int size) => new(size, TimeSpan.FromMilliseconds(100), EndsWhenEmpty: true);

    public PullRequest NoLongerThan(TimeSpan limit) => Expiry > limit ? this with { Expiry = limit } : this;

    public byte[] ToJson()
    {
        string noWait = EndsWhenEmpty ? "true" : "false";
        return Encoding.UTF8.GetBytes(
            string.Create(
                CultureInfo.InvariantCulture,
                $$"""{"batch":{{Size}},"expires":{{Expiry.ToNanoseconds()}},"no_wait":{{noWait}}}"""
            )
        );
    }
}
