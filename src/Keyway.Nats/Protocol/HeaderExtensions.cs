using System.Diagnostics.CodeAnalysis;
using NATS.Client.Core;

namespace Keyway.Nats;

/// <summary>
/// Reads and sets the headers of a NATS message, where null stands for "no headers". Headers cost the client and the
/// server time, so a message gets a collection of them only when there is a value to put in it.
/// </summary>
internal static class HeaderExtensions
{
    /// <summary>The last value of a header, or null if the header is absent.</summary>
    public static string? Find(this NatsHeaders? headers, string name) =>
        headers is not null && headers.TryGetLastValue(name, out string? value) ? value : null;

    /// <summary>Sets a header, unless the value is null. Gives the same collection, or a new one if needed.</summary>
    [return: NotNullIfNotNull(nameof(headers))]
    public static NatsHeaders? With(this NatsHeaders? headers, string name, string? value)
    {
        if (value is null)
        {
            return headers;
        }

        headers ??= [];
        headers[name] = value;
        return headers;
    }
}
