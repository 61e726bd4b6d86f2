using System.Diagnostics.CodeAnalysis;

namespace Keyway.Nats;

/// <summary>The subjects of a schema. A name is escaped, so it is always one token and never a wildcard, and no two names share one.</summary>
internal sealed class Subjects(string prefix)
{
    public string Prefix => prefix;

    /// <summary>Every worker listens here for the ids of calls that their callers have given up.</summary>
    public string Cancel { get; } = prefix + ".cancel";

    public string StreamPrefix { get; } = prefix + ".stream.";

    [SuppressMessage("Globalization", "CA1308", Justification = "Subjects are in lower case by custom.")]
    public static Subjects Of<TSchema>(NatsOptions options) =>
        new(options.Prefix ?? Escape(typeof(TSchema).Name.ToLowerInvariant()));

    /// <summary>All but ASCII letters, digits, _ and - become %XX, for each byte of their UTF-8.</summary>
    public static string Escape(string text) =>
        Uri.EscapeDataString(text)
            .Replace(".", "%2E", StringComparison.Ordinal)
            .Replace("~", "%7E", StringComparison.Ordinal);

    /// <summary>The path and the method, or the method alone.</summary>
    public static string Tokens(ActionInfo action) =>
        action.Path is null ? Escape(action.Method) : $"{Escape(action.Path)}.{Escape(action.Method)}";

    /// <summary>A caller picks where its answer goes. It must not pick a subject that only the worker has the right to publish to.</summary>
    public static bool IsSafeToAnswer(string? subject) =>
        subject is null
        || subject.StartsWith("_INBOX.", StringComparison.Ordinal)
        || !(
            subject.StartsWith('$')
            || subject
                .Split('.')
                .Skip(1)
                .Any(token =>
                    token is "call" or "event" or "cancel" or "stream" or Store.Queue or Store.Events or Store.Dead
                )
        );

    public string Live(ActionInfo action) => $"{prefix}.{(action.IsEvent ? "event" : "call")}.{Tokens(action)}";
}
