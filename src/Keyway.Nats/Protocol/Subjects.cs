using System.Diagnostics;
using System.Diagnostics.CodeAnalysis;

namespace Keyway.Nats;

/// <summary>
/// Spells the NATS subjects of one schema. A subject is the schema's prefix, a token for its purpose, and usually an
/// action's name, as in <c>shop.call.orders.create</c>. Other clients rely on these spellings, so none may change.
/// </summary>
internal sealed class Subjects(string prefix)
{
    // The tokens that follow the prefix, one for each purpose.
    private const string CallToken = "call";
    private const string EventToken = "event";
    private const string CancelToken = "cancel";
    private const string StreamToken = "stream";
    private const string QueueToken = "queue";
    private const string QueuedEventToken = "queued-event";
    private const string DeadLetterToken = "dead";
    private const string HistoryToken = "history";

    public string Prefix => prefix;

    /// <summary>Every worker listens here for the ids of calls that their callers have given up.</summary>
    public string Cancel { get; } = $"{prefix}.{CancelToken}";

    [SuppressMessage("Globalization", "CA1308", Justification = "Subjects are in lower case by custom.")]
    public static Subjects Of<TSchema>(NatsOptions options) =>
        new(options.Prefix ?? Escape(typeof(TSchema).Name.ToLowerInvariant()));

    /// <summary>
    /// Makes any text into exactly one token, which is a part of a subject between dots. The token is never a wildcard,
    /// and no other text gives the same token. Everything but ASCII letters, digits, _ and - becomes %XX, for each byte
    /// of its UTF-8: <c>a.b*</c> gives <c>a%2Eb%2A</c>.
    /// </summary>
    public static string Escape(string text) =>
        Uri.EscapeDataString(text)
            .Replace(".", "%2E", StringComparison.Ordinal)
            .Replace("~", "%7E", StringComparison.Ordinal);

    /// <summary>An action's name as it ends a subject: <c>orders.create</c>, or the method alone.</summary>
    public static string NameTokens(ActionInfo action) =>
        action.Path is null ? Escape(action.Method) : $"{Escape(action.Path)}.{Escape(action.Method)}";

    /// <summary>
    /// Whether a worker may publish to a reply subject. The caller picks the reply subject, and could use the worker to
    /// publish on a subject that is forbidden to the caller. So the server's subjects, such as <c>$JS.API.INFO</c>, and
    /// Keyway's subjects, such as <c>shop.queue.orders.create</c>, are not safe. The usual reply subjects, which start
    /// with <c>_INBOX.</c>, are safe.
    /// </summary>
    public static bool IsSafeToAnswer(string? replyTo)
    {
        if (replyTo is null || replyTo.StartsWith("_INBOX.", StringComparison.Ordinal))
        {
            return true;
        }

        bool belongsToServer = replyTo.StartsWith('$');
        if (belongsToServer)
        {
            return false;
        }

        // The subject may belong to any schema, whose prefix may have several tokens. So a purpose token, such as
        // "queue", is looked for in every position but the first.
        bool looksLikeKeyways = replyTo.Split('.').Skip(1).Any(IsPurposeToken);
        return !looksLikeKeyways;
    }

    /// <summary>Where an action's calls or events go when they are sent directly, and not stored.</summary>
    public string Live(ActionInfo action)
    {
        string purpose = action.IsEvent ? EventToken : CallToken;
        return $"{prefix}.{purpose}.{NameTokens(action)}";
    }

    /// <summary>The subject on which a caller asks for the next item of a streamed result.</summary>
    public string OpenStream(string streamId) => $"{prefix}.{StreamToken}.{Escape(streamId)}";

    /// <summary>What the subjects of all stored messages of one kind start with, as in <c>shop.queue</c>.</summary>
    public string StorageRoot(StorageKind kind) =>
        kind switch
        {
            StorageKind.Queue => $"{prefix}.{QueueToken}",
            StorageKind.Events => $"{prefix}.{QueuedEventToken}",
            StorageKind.DeadLetters => $"{prefix}.{DeadLetterToken}",
            StorageKind.History => $"{prefix}.{HistoryToken}",
            _ => throw new UnreachableException(),
        };

    /// <summary>The subject of an action's stored messages, as in <c>shop.queue.orders.create</c>.</summary>
    public string Stored(StorageKind kind, string nameTokens) => $"{StorageRoot(kind)}.{nameTokens}";

    /// <summary>The wildcard that matches all stored messages of one kind.</summary>
    public string AllStored(StorageKind kind) => $"{StorageRoot(kind)}.>";

    /// <summary>The reverse of <see cref="Stored"/>: gives the tokens of the action's name.</summary>
    public string NameTokensIn(StorageKind kind, string subject) => subject[(StorageRoot(kind).Length + 1)..];

    private static bool IsPurposeToken(string token) =>
        token
            is CallToken
                or EventToken
                or CancelToken
                or StreamToken
                or QueueToken
                or QueuedEventToken
                or DeadLetterToken
                or HistoryToken;
}
