using NATS.Client.Core;

namespace Keyway.Nats;

/// <summary>
/// Says which of a sender's headers may be stored with a durable message. These rules come on top of the
/// <see cref="HeaderRules"/> that hold on every transport.
/// </summary>
internal static class StoredHeaderRules
{
    // Version 2.9 of the server finds its own headers by a search through the text of all headers, and stops at the
    // first match. So a value that holds "Nats-Msg-Id" would hide the message's id, and a duplicate would be stored.
    private const string ServerHeaderPrefix = "Nats-";

    // How the names of credentials end, once hyphens and underscores are taken out: X-Api-Key ends in "apikey".
    private static readonly string[] CredentialEndings =
    [
        "accesskey",
        "apikey",
        "auth",
        "authentication",
        "authorization",
        "authkey",
        "cookie",
        "credential",
        "credentials",
        "functionskey",
        "jwt",
        "password",
        "secret",
        "secretkey",
        "subscriptionkey",
        "token",
    ];

    /// <summary>Throws if a queue must not store a header. The error never quotes the value.</summary>
    public static void Check(string name, string value, NatsOptions options)
    {
        if (!options.AllowStoredCredentials && UsuallyHoldsCredentials(name))
        {
            throw new ArgumentException(
                $"The header {name} usually holds credentials, and whoever can read the queue or its dead letters "
                    + "could read them. To store it anyway, set AllowStoredCredentials in the queue's NatsOptions. "
                    + "If it holds no credentials, use another name.",
                nameof(name)
            );
        }

        if (CouldHideServerHeader(name, value))
        {
            throw new ArgumentException(
                $"The header {name} has the text \"{ServerHeaderPrefix}\" in its name or its value, which can keep "
                    + "a NATS server from finding its own headers. Use another name, or encode the value.",
                nameof(value)
            );
        }
    }

    /// <summary>
    /// Gives the sender's headers of a stored message, for its dead letter or its replay. A client that is not Keyway's
    /// may have stored a header that cannot be written again safely. Such a header is left out.
    /// </summary>
    public static IReadOnlyDictionary<string, string> ToKeep(NatsHeaders? stored)
    {
        IReadOnlyDictionary<string, string> all = SenderHeaders.Read(stored);
        return HeaderSets.Copy(all.Where(header => CanBeWrittenAgain(header.Key, header.Value)));
    }

    private static bool CanBeWrittenAgain(string name, string value)
    {
        bool isNamePrintable = !name.AsSpan().ContainsAnyExceptInRange('!', '~');
        bool isValueOneLine = !value.AsSpan().ContainsAny('\r', '\n');
        return isNamePrintable && isValueOneLine && !CouldHideServerHeader(name, value);
    }

    private static bool CouldHideServerHeader(string name, string value) =>
        name.Contains(ServerHeaderPrefix, StringComparison.Ordinal)
        || value.Contains(ServerHeaderPrefix, StringComparison.Ordinal);

    private static bool UsuallyHoldsCredentials(string name)
    {
        string letters = string.Concat(name.Split('-', '_'));

        // This name ends in "token", but such a header only identifies a repeated request, and is no secret.
        if (letters.EndsWith("idempotencytoken", StringComparison.OrdinalIgnoreCase))
        {
            return false;
        }

        return CredentialEndings.Any(ending => letters.EndsWith(ending, StringComparison.OrdinalIgnoreCase));
    }
}
