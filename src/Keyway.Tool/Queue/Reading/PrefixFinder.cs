using Keyway.Nats;

namespace Keyway.Tool.Queue;

/// <summary>Finds the prefix whose queue is meant. A prefix with no streams is an error, not an empty queue.</summary>
internal static class PrefixFinder
{
    public static async Task<string> FindAsync(
        JetStreamReader reader,
        string? given,
        CancellationToken cancellationToken
    )
    {
        // The streams are looked up first, because a user may be allowed that and not a list of all streams.
        if (given is not null && await HasStreamAsync(reader, given, cancellationToken))
        {
            return given;
        }

        List<string> streams = await reader.ListStreamNamesAsync(cancellationToken);
        string[] prefixes =
        [
            .. streams.Select(StoredNames.PrefixOf).OfType<string>().Distinct().Order(StringComparer.Ordinal),
        ];
        if (prefixes.Length == 0)
        {
            throw new ToolException(
                "This account has no Keyway queue. Its streams appear with the first enqueue or durable worker. "
                    + "If they are in another JetStream domain, name it with --domain."
            );
        }

        string listed = string.Join(", ", prefixes);
        if (given is not null)
        {
            throw new ToolException($"No queue has the prefix {given}. The server has: {listed}.");
        }

        if (prefixes.Length > 1)
        {
            throw new ToolException($"The server has several prefixes: {listed}. Choose one with --prefix.");
        }

        return prefixes[0];
    }

    private static async Task<bool> HasStreamAsync(
        JetStreamReader reader,
        string prefix,
        CancellationToken cancellationToken
    )
    {
        if (!prefix.Split('.').All(IsToken))
        {
            throw new ToolException("--prefix takes letters, digits, _ and -, in tokens joined by dots.");
        }

        foreach (StorageKind kind in StoredNames.Kinds)
        {
            string name = StoredFormat.StreamName(new Subjects(prefix), kind);
            if (await reader.FindStreamAsync(name, cancellationToken) is not null)
            {
                return true;
            }
        }

        return false;
    }

    // A default prefix has %XX for each other character of its schema's name.
    private static bool IsToken(string token) =>
        token.Length > 0 && Subjects.Escape(Uri.UnescapeDataString(token)) == token;
}
