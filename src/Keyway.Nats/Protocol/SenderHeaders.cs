using System.Diagnostics.CodeAnalysis;
using Microsoft.Extensions.Primitives;
using NATS.Client.Core;

namespace Keyway.Nats;

/// <summary>
/// Writes and reads the headers that a sender has added to a message, such as a tenant. They travel as plain NATS
/// headers, beside those of the transport. A message that has none costs no allocation here.
/// </summary>
internal static class SenderHeaders
{
    /// <summary>Sets a sender's headers. Gives the same collection, or a new one if needed.</summary>
    [return: NotNullIfNotNull(nameof(headers))]
    public static NatsHeaders? WithAll(this NatsHeaders? headers, IReadOnlyDictionary<string, string> added)
    {
        if (added.Count == 0)
        {
            return headers;
        }

        foreach (var (name, value) in added)
        {
            headers = headers.With(name, value);
        }

        return headers;
    }

    /// <summary>
    /// Gives a message's headers, less those of the transport. Their names match in any case, even if the connection is
    /// set to tell cases apart. The values of a repeated name are joined by commas.
    /// </summary>
    public static IReadOnlyDictionary<string, string> Read(NatsHeaders? headers)
    {
        if (headers is null)
        {
            return HeaderSets.Empty;
        }

        List<KeyValuePair<string, string>>? found = null;
        foreach ((string name, StringValues values) in headers)
        {
            if (HeaderRules.IsReserved(name))
            {
                continue;
            }

            found ??= [];
            foreach (string? value in values)
            {
                found.Add(KeyValuePair.Create(name, value ?? ""));
            }
        }

        return found is null ? HeaderSets.Empty : HeaderSets.Copy(found);
    }
}
