using System.Globalization;
using NATS.Client.Core;

namespace Keyway.Nats;

/// <summary>
/// Writes and reads the headers that say why a message became a dead letter. They are part of the
/// <see cref="StoredFormat"/>, so they may not change.
/// </summary>
internal static class DeadLetterHeaders
{
    private const string ReasonHeader = "Keyway-Reason";
    private const string AttemptsHeader = "Keyway-Attempts";

    // Even when it is percent-encoded, a reason of this many characters fits into StoredFormat.HeaderRoom.
    private const int LongestReason = 250;

    /// <summary>Makes the headers of a new dead letter.</summary>
    /// <param name="reason">What went wrong. A long reason is cut short.</param>
    /// <param name="attempts">How often the message's handler failed, or crashed its worker.</param>
    /// <param name="escapedService">For an event, the service that could not handle it. Otherwise null.</param>
    public static NatsHeaders Create(string reason, int attempts, string? escapedService)
    {
        NatsHeaders headers = StoredFormat.NewHeaders();
        headers[ReasonHeader] = EncodeReason(reason);
        headers[AttemptsHeader] = attempts.ToString(CultureInfo.InvariantCulture);
        return headers.With(StoredFormat.ServiceHeader, escapedService);
    }

    /// <summary>Whether a letter has these headers. It lacks them if its message left no room.</summary>
    public static bool AreIn(NatsHeaders headers) => headers.ContainsKey(ReasonHeader);

    public static string ReadReason(NatsHeaders headers)
    {
        string? encoded = headers.Find(ReasonHeader);
        return encoded is null
            ? "The message was too large to leave room for its reason."
            : Uri.UnescapeDataString(encoded);
    }

    /// <summary>Gives 0 if the headers do not tell.</summary>
    public static int ReadAttempts(NatsHeaders headers) =>
        int.TryParse(headers.Find(AttemptsHeader), CultureInfo.InvariantCulture, out int attempts) ? attempts : 0;

    public static string? ReadService(NatsHeaders headers) =>
        headers.Find(StoredFormat.ServiceHeader) is { } escaped ? Uri.UnescapeDataString(escaped) : null;

    // A header cannot hold every character, so the reason is percent-encoded. Spaces stay, to keep it readable.
    private static string EncodeReason(string reason)
    {
        string shortened = reason[..Math.Min(reason.Length, LongestReason)];
        return Uri.EscapeDataString(shortened).Replace("%20", " ", StringComparison.Ordinal);
    }
}
